//! Every rule that a model checks.

use core::fmt;

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Harmless as far as is known, or too close to tell.
    Note,
    /// Probably wrong, or relies on what no datasheet promises.
    Warning,
    /// A broken timing limit, a forbidden command, or two drivers on one line.
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        })
    }
}

macro_rules! rules {
    ($($rule:ident $name:literal $severity:ident $summary:literal $remedy:literal)*) => {
        /// A rule of a datasheet.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = concat!("`", $name, "`: ", $summary, ".")] $rule,)*
        }

        impl Rule {
            /// Every rule.
            pub const ALL: &'static [Self] = &[$(Self::$rule,)*];

            /// The datasheet's symbol for a timing rule, and a short name for any other.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$rule => $name,)*
                }
            }

            /// How much it matters when the rule is certainly broken.
            pub const fn severity(self) -> Severity {
                match self {
                    $(Self::$rule => Severity::$severity,)*
                }
            }

            /// What a timing rule measures, or what any other rule found.
            pub const fn summary(self) -> &'static str {
                match self {
                    $(Self::$rule => $summary,)*
                }
            }

            /// What to change.
            pub const fn remedy(self) -> &'static str {
                match self {
                    $(Self::$rule => $remedy,)*
                }
            }
        }
    };
}

rules! {
    ClkPulse "PWCLK" Error "CLK pulse width" "Wait longer after each CLK edge."
    ClkPeriod "fmax" Error "CLK period" "Slow the clock to 1 MHz or less."
    StbHigh "PWSTB" Error "STB high between frames" "Wait after raising STB before lowering it again."
    DioSetup "tSETUP" Error "DIO valid before CLK rises" "Set DIO earlier, as CLK falls."
    DioHold "tHOLD" Error "DIO held after CLK rises" "Change DIO only once CLK has fallen."
    ClkToStb "tCLK-STB" Error "last CLK rise to STB rise" "Wait after the last bit before raising STB."
    ReadWait "tWAIT" Error "read command to the first key clock" "Wait after the read command before lowering CLK."
    KeyValid "tPLZ" Error "CLK fall to the host reading DIO" "Read DIO as CLK rises, not as it falls."

    WrPulse "tCLK" Error "/WR pulse width" "Wait longer after each /WR edge."
    WrPeriod "fCLK1" Error "/WR period" "Slow the write clock."
    DataSetup "tsu" Error "DATA valid before /WR rises" "Set DATA earlier, as /WR falls."
    DataHold "th" Error "DATA held after /WR rises" "Change DATA only once /WR has fallen."
    CsSetup "tsu1" Error "/CS fall to the first /WR rise" "Wait after lowering /CS."
    CsHold "th1" Error "last /WR edge to /CS rise" "Wait after the last bit before raising /CS."
    CsHigh "tCS" Error "/CS high between frames" "Wait after raising /CS before lowering it again."
    RdPulse "tCLK" Error "/RD pulse width" "Wait longer after each /RD edge: reads are half as fast as writes."
    RdPeriod "fCLK2" Error "/RD period" "Slow the read clock."
    RdValid "tDD" Error "/RD fall to the host reading DATA" "Read DATA after /RD has risen."

    EPeriod "tC" Error "E cycle time" "Leave 1 µs from one fall of E to the next."
    EHigh "tWH" Error "E high" "Hold E high for longer."
    ELow "tWL" Error "E low" "Hold E low for longer."
    AddressSetup "tASU" Error "CS, RS and R/W valid before E rises" "Wait after setting them before raising E."
    AddressHold "tAH" Error "CS, RS and R/W held after E falls" "Lower E first, in a write of its own."
    DbSetup "tDSU" Error "write data valid before E latches it" "Set the data together with RS, before raising E."
    DbHold "tDHW" Error "write data held after E falls" "Lower E before changing or releasing the data lines."
    DbValid "tD" Error "E rise to the host reading DB" "Read the data just before lowering E."
    ResetPulse "tRS" Error "reset pulse width" "Hold RST low for longer."
    Busy "busy" Error "one cycle to the next; the busy chip dropped it" "Poll BUSY, or wait three of the module's clocks after each cycle."
    MaybeBusy "maybe-busy" Warning "one cycle to the next with no ready status between; a capture does not show the module's clock" "Poll BUSY, or wait three of the module's clocks: 12 µs at 250 kHz, 60 µs at worst."

    TestMode "test-mode" Error "a command entered the factory test mode" "Never send it; check the bit order."
    ForbiddenCommand "forbidden-command" Error "a data set chose a forbidden access mode" "Send 40H or 44H to write, and 42H to read keys."
    Contention "contention" Error "two drivers on one line" "Release the data lines before a read, and read one chip at a time."
    UndefinedCommand "undefined-command" Warning "a command or frame ID that this chip does not define was ignored" "Check the bit order, and that this is the right chip."
    PastEndOfRam "past-end-of-ram" Warning "data went past the last address; the model drops it (unconfirmed on silicon)" "Stop at the last address."
    UnwrittenRam "unwritten-ram" Warning "the display came on over RAM that was not seen to be written" "Write all of RAM before turning the display on."
    UnknownAddress "unknown-address" Warning "data came before any address was seen" "Set the address first. At the start of a capture this is normal."
    ModeChangedInUse "mode-changed-in-use" Warning "the mode changed while the chip was in use" "Set the mode once, before anything else."
    StrayData "stray-data" Warning "data followed a command that takes none (effect unconfirmed)" "Send one command a frame, and data only after an address."
    FixedBurst "fixed-address-burst" Warning "several bytes went to one fixed address (effect unconfirmed)" "Send 40H before a burst, or one byte a frame."
    LongKeyRead "long-key-read" Warning "the host clocked in more key bytes than the chip has" "Stop after the last key byte."
    ImpossibleKeys "impossible-keys" Warning "a key read had bits that the chip cannot set" "Check that the chip is there and that the host releases DIO."
    ImpossibleStatus "impossible-status" Warning "a status read had bits that the chip cannot set" "Check that the chip is there, its select levels, and that the host releases DB."
    CutCommand "cut-command" Warning "a command lacked its ninth bit; the model does not run it (unconfirmed on silicon)" "Clock the don't-care bit after each code."
    SlowClock "slow-clock" Warning "/WR stalled for over 250 µs inside a frame (effect unconfirmed)" "Keep the clock above 4 kHz; hold off long interrupts during a frame."
    StaleRead "stale-read" Warning "a lone data read returned what had been fetched from another address, or before a write" "After setting the address or writing, read twice and use the second value."
    ReadMismatch "read-mismatch" Warning "a read did not return what had been written" "Check the wiring, the sample rate, and that no write was lost to a busy chip."
    ControlChanged "control-changed" Warning "CS, RS or R/W changed while E was high (effect unconfirmed)" "Change them only while E is low."
    CycleInReset "cycle-in-reset" Warning "a cycle reached a chip in reset and was dropped" "Release RST, and wait until the status shows ready."
    Supply "supply" Warning "the datasheet gives no timing for this supply; the nearest column was used" "Leave a margin, or use a supply that the datasheet covers."
    MissingCommand "missing-command" Note "a relative's command that this chip lacks was ignored (unconfirmed)" "Leave it out, or name the chip that has it."
    PartialField "partial-field" Note "a frame ended inside a byte, nibble or command, which was dropped" "Nothing, if it is padding. Otherwise check the clock and select lines."
    ReservedBits "reserved-bits" Note "bits or addresses that should be 0 or unused were set (effect unconfirmed)" "Send them as 0."
    NoAnswer "no-answer" Warning "the chip does not answer: a key read was all ones" "Check that the chip is powered, and that its DIO reaches the host and the probe."
    ReadOnly "rw-stuck-high" Warning "R/W was high for what looks like an instruction, and no cycle before it was a write" "Drive R/W low to write, or tie it low. Check that its probe is on the right pin."

    Glitch "glitch" Warning "a pulse far shorter than the host's own would have changed what was latched, and was removed" "Shorten the probes' leads and ground them beside the chip. If the pulse is on the board, the chip may have taken it."
    DamagedFrame "damaged-frame" Warning "a frame or cycle broke the host's habits, as when a clock is lost or a select is cut" "Check the probes' contact, their ground and the logic threshold."
    MissingSamples "missing-samples" Warning "the capture has no data for part of the bus" "Record at a lower rate or on fewer channels, so that the analyser keeps up."
    SlowSampling "slow-sampling" Warning "the sample rate is too low to be sure of what was latched" "Record at least four times as fast."
    NoSelect "no-select" Warning "with no select line, the clock's pauses did not show where a frame starts and ends" "Record the select line too."
    UnknownSelect "unknown-select" Warning "the clock ran for a chip whose select line is not among the pins" "Name every select line, with a panel that has as many chips."
    PowerLoss "power-loss" Warning "every line went low, as when the power is cut" "Nothing, if it was. Otherwise check the ground lead."
    Floating "floating" Note "the lines wandered, as they do while a board powers up, and were passed over" "Nothing, if it was powering up. Otherwise check the probes' contact and their ground."

    DbLate "tDHR" Error "the host read DB over 20 ns after E fell" "Read the data before lowering E."
    ClockPeriod "tCY" Error "CLK1 or CLK2 period" "Slow the row driver's oscillator to 400 kHz or less."
    ClockSlow "tCY" Error "CLK1 or CLK2 ran with a period over 20 µs" "Speed the row driver's oscillator up to 50 kHz or more."
    Clk1Low "tWL1" Error "CLK1 low" "Slow the row driver's oscillator."
    Clk2Low "tWL2" Error "CLK2 low" "Slow the row driver's oscillator."
    Clk1High "tWH1" Error "CLK1 high" "Slow the row driver's oscillator."
    Clk2High "tWH2" Error "CLK2 high" "Slow the row driver's oscillator."
    Clk1ToClk2 "tD12" Error "CLK1 rise to CLK2 fall" "Leave a gap between the two clocks' low pulses."
    Clk2ToClk1 "tD21" Error "CLK2 rise to CLK1 fall" "Leave a gap between the two clocks' low pulses."
    ClLow "tWL" Error "CL low" "Slow the line clock."
    ClHigh "tWH" Error "CL high" "Slow the line clock."
    FrmDelay "tDF" Error "FRM changed over 2 µs from an edge of CL" "Change FRM together with CL."
    MDelay "tDM" Error "M changed over 2 µs from a rise of CL" "Change M as CL rises."
    IgnoredStatus "ignored-status" Warning "a cycle followed a status of BUSY or RESET, with no ready status between; the chip may have dropped it" "Poll until both bits are 0."
    UnlistedKeyCode "unlisted-key-code" Warning "a key read was none of the panel's key codes" "Add the code to [key_codes]; `decode --commands` shows it."
    Tm1721Keys "tm1721-keys" Note "keys were read as from a TM1721; a TM1722 has none, and they are not decoded" "Nothing, if the chip is a TM1721."

    TwoWirePeriod "Fmax" Error "CLK period" "Slow the clock."
    KeyPeriod "Fmax" Error "CLK period in a key read" "Read keys at under 250 kHz."
    AckWidth "TACK" Error "the eighth CLK fall to the ninth" "Slow the ninth clock."
    BitRate "Rate" Error "CLK period" "Slow the clock to 4 MHz or less; under 100 kHz is advised."
    ClkLow "TCLOW" Error "CLK low" "Wait longer after lowering CLK."
    ClkHigh "TCHIG" Error "CLK high" "Wait longer after raising CLK."
    DatSetup "TSDA" Error "DAT valid before CLK rises" "Set DAT earlier, as CLK falls."
    DatHold "THDA" Error "DAT held after CLK rises" "Change DAT only once CLK has fallen."
    StartSetup "TSSTA" Error "CLK rise to a start" "Wait after raising CLK before lowering DAT."
    StartHold "THSTA" Error "a start to CLK fall" "Wait after lowering DAT before lowering CLK."
    StopSetup "TSSTO" Error "CLK rise to a stop" "Wait after raising CLK before raising DAT."
    StopHold "THSTO" Error "a stop to CLK fall" "Wait after raising DAT before lowering CLK."
    DatValid "TAA" Error "CLK fall to the host reading DAT" "Read DAT as CLK rises, not as it falls."
    AckFought "contention" Error "the host held DIO high against the acknowledge" "Release DIO from the eighth CLK fall to the ninth, or make the pin open drain."
    NoAcknowledge "no-acknowledge" Warning "DIO stayed high for the ninth clock of a byte" "Check that the chip is there and powered, and that the host does not drive DIO high then."
    AddressWrap "address-wrap" Warning "data ran on from the last address to 00H (unconfirmed on silicon)" "Stop at the last address, and send the rest in a frame of its own."
    ControlAlias "control-alias" Warning "a control went to 4AH, 4CH or 4EH, and was taken for one to 48H (unconfirmed on silicon)" "Send it once, to 48H: it holds for all digits."
    EarlyRelease "early-release" Note "DIO rose during a ninth clock, which was taken for the end of the acknowledge and not for a stop" "Hold DIO low from the ninth CLK rise to its fall."
    MissingStop "missing-stop" Note "a start ended a frame that had no stop (effect unconfirmed)" "Lower DIO, raise CLK and then raise DIO."
    OtherAddress "other-address" Note "a frame opened with a byte that is none of this chip's, and was ignored" "Nothing, if another device shares the bus. Otherwise check that this is the right chip."

    NoTiming "no-timing" Note "a log of frames has no waveform, so no timing rule, acknowledge, contention or glitch was checked" "Record the lines with a logic analyser to check those."
    LostFrames "lost-frames" Warning "the log lacks frames, or has a damaged line" "Log at a higher baud rate, and start every line that is no frame with #."
}

impl Rule {
    /// Whether it is the period of a bus's write clock, which a model measures at each bit or cycle.
    pub const fn is_clock_period(self) -> bool {
        use Rule::*;
        matches!(self, ClkPeriod | WrPeriod | EPeriod | TwoWirePeriod | BitRate)
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
