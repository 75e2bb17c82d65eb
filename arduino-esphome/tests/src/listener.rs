//! The C listener against the Rust models.

use std::path::PathBuf;

use fastrand::Rng;
use glasswork_lab::{Chip, Screen};

use crate::host::{
    CLOCK, DATA, Host, LOST, MS, SELECT, Style, Wave, has_select, model_states, read_trace,
    wave_text,
};
use crate::tools::{Desk, SANITIZERS, first_seed, path, run};

#[derive(Clone, Debug, PartialEq)]
struct State {
    is_off: bool,
    ram: Vec<Option<u8>>,
}

impl State {
    fn of(screen: &Screen) -> Self {
        let chip = &screen.chips()[0];
        Self { is_off: chip.display_on() == Some(false), ram: chip.ram().into() }
    }

    /// As a settled screen has it.
    fn seen(self) -> Self {
        Self { ram: if self.is_off { vec![Some(0); self.ram.len()] } else { self.ram }, ..self }
    }

    fn contradicts(&self, truth: &Self) -> bool {
        self.ram.iter().zip(&truth.ram).any(|(own, true_)| own.is_some() && own != true_)
    }
}

/// What `listen.c` printed.
struct Heard(Vec<(String, i64, State)>);

impl Heard {
    fn all(&self, what: &str) -> (Vec<i64>, Vec<State>) {
        self.0.iter().filter(|line| line.0 == what).map(|line| (line.1, line.2.clone())).unzip()
    }

    /// The first two cells of each screen.
    fn screens(&self) -> Vec<[Option<u8>; 2]> {
        self.all("screen").1.iter().map(|state| [state.ram[0], state.ram[1]]).collect()
    }
}

struct Listener(Desk, PathBuf);

impl Listener {
    fn new() -> Self {
        let (desk, sources) = (Desk::new(), path("Glasswork/src").display().to_string());
        let source = format!("{sources}/glasswork_listener.c");
        let program =
            desk.compile("listen", &[&SANITIZERS[..], &["-I", &sources, &source]].concat());
        Self(desk, program)
    }

    fn hear_with(&self, chip: Chip, wave: &[(i64, u8)], options: &[&str]) -> Heard {
        let mut command = self.0.command(&self.1);
        command.args([&chip.family().name()[2..], &chip.addresses().to_string()]).args(options);
        let line = |line: &str| {
            let words: Vec<_> = line.split(' ').collect();
            let ram = words[3..].iter().map(|word| u8::from_str_radix(word, 16).ok()).collect();
            (words[0].into(), words[1].parse().unwrap(), State { is_off: words[2] == "off", ram })
        };
        Heard(run(&mut command, &wave_text(wave)).lines().map(line).collect())
    }

    fn hear(&self, host: &Host) -> Heard {
        self.hear_with(host.chip, &host.wave, &[])
    }
}

fn host(chip: &str) -> Host {
    Host::new(Chip::named(chip).unwrap(), Style::at_hz(100_000))
}

pub(crate) const FAMILIES: [&str; 6] = ["tm1628", "tm1722", "ht1621", "tm1637", "tm1640", "tm1650"];

#[test]
#[ignore = "needs gcc"]
fn it_agrees_with_the_models_after_every_frame_of_random_hosts() {
    let (listener, mut rng) = (Listener::new(), Rng::with_seed(first_seed()));
    let namesakes = FAMILIES.map(|name| Chip::named(name).unwrap()).repeat(10);
    for chip in Chip::all().filter(|chip| !chip.is_graphic()).chain(namesakes) {
        let mut host = Host::new(chip, Style::random(&mut rng));
        (0..100).for_each(|_| host.anything(&mut rng));
        host.wait(30 * MS);
        let heard = listener.hear(&host);
        let (times, states) = heard.all("frame");
        assert!(states.len() >= 100 && heard.all("loss").0.is_empty(), "{chip} {:?}", host.style);
        let truths = model_states(chip, &host.wave, &times);
        for (index, (state, truth)) in states.iter().zip(&truths).enumerate() {
            let truth = State::of(truth);
            assert_eq!(state.ram, truth.ram, "{chip} frame {index}");
            // The listener does not follow a change of mode, which darkens a TM1628 until the next frame.
            let is_lit_next = truths.get(index + 1).is_some_and(|next| !State::of(next).is_off);
            let is_between = chip.family().name() == "tm1628" && !state.is_off && is_lit_next;
            assert!(state.is_off == truth.is_off || is_between, "{chip} frame {index}");
        }
        assert_eq!(
            heard.all("screen").1.pop(),
            Some(State::of(truths.last().unwrap()).seen()),
            "{chip}"
        );
    }
}

/// Harms the traffic that starts at sample `from`, in one place.
fn harm(wave: &mut Wave, from: usize, kind: u8, rng: &mut Rng) {
    let is_rise = |n: &usize| wave[*n].1 & !wave[n - 1].1 & CLOCK != 0;
    let rises: Vec<_> = (from..wave.len()).filter(is_rise).collect();
    let rise = rises[rng.usize(..rises.len() - 3)];
    match kind {
        // One to three clocks are lost.
        0 => {
            let last = rises[rises.binary_search(&rise).unwrap() + rng.usize(..3)];
            let end = (last..wave.len()).find(|&n| wave[n].1 & CLOCK == 0).unwrap_or(last);
            wave[rise..end].iter_mut().for_each(|sample| sample.1 &= !CLOCK);
        }
        // The clock rings.
        1 => drop(wave.splice(rise..rise, [wave[rise], (wave[rise].0, wave[rise].1 & !CLOCK)])),
        // The queue overflows.
        _ => {
            let end = (rise + rng.usize(..200)).min(wave.len() - 1);
            wave[end].1 |= LOST;
            wave.drain(rise..end);
        }
    }
}

#[test]
#[ignore = "needs gcc"]
fn damage_makes_cells_unknown_until_they_are_written_again() {
    let (listener, mut rng) = (Listener::new(), Rng::with_seed(first_seed()));
    for (name, kind) in FAMILIES.into_iter().flat_map(|name| (0..3).map(move |kind| (name, kind))) {
        let (chip, mut unknown) = (Chip::named(name).unwrap(), 0);
        for _ in 0..4 {
            let mut host = Host::new(chip, Style::random(&mut rng));
            let (mut sent, mask) = (Vec::new(), 0xFF >> (8 - chip.bits_per_address()));
            for update in 0..40 {
                let cells: Vec<_> = (0..chip.addresses()).map(|_| rng.u8(..) & mask).collect();
                let from = host.wave.len();
                host.write(0, &cells);
                if update % 2 == 1 {
                    harm(&mut host.wave, from, kind, &mut rng);
                }
                host.wait(40 * MS);
                sent.push((
                    host.time,
                    State { is_off: false, ram: cells.into_iter().map(Some).collect() },
                ));
            }
            let (times, screens) = listener.hear(&host).all("screen");
            for (update, (time, truth)) in sent.iter().enumerate() {
                let screen = &screens[times.partition_point(|at| at < time) - 1];
                let about = format!(
                    "{name}, harm {kind}, update {update}, {:?}: {screen:?} {truth:?}",
                    host.style
                );
                assert!(!screen.contradicts(truth), "{about}");
                assert!(update % 2 == 1 || screen == truth, "{about}");
                unknown += usize::from(screen != truth);
            }
        }
        assert!(unknown > 30, "{name}, harm {kind}: {unknown}");
    }
}

#[test]
#[ignore = "needs gcc"]
fn what_cannot_be_trusted_is_no_screen() {
    let listener = Listener::new();
    let after_a_screen = |chip: &str, then: &dyn Fn(&mut Host)| {
        let mut host = host(chip);
        host.write(0, &[1, 2]);
        host.wait(30 * MS);
        then(&mut host);
        host.wait(30 * MS);
        let screens = listener.hear(&host).screens();
        assert_eq!(screens[0], [Some(1), Some(2)]);
        screens[1..].to_vec()
    };
    for chip in FAMILIES {
        let power_cut = |host: &mut Host| host.step(SELECT | DATA | CLOCK, false);
        assert_eq!(
            after_a_screen(chip, &|host| (power_cut(host), host.wait(5 * MS)).1),
            [[None; 2]],
            "{chip}"
        );
        let half_drawn = |host: &mut Host| {
            host.write(0, &[3]);
            host.wait(15 * MS);
            host.write(1, &[4]);
        };
        assert_eq!(after_a_screen(chip, &half_drawn), [[Some(3), Some(4)]], "{chip}");
        let slow = |host: &mut Host| {
            host.style = Style::at_hz(200);
            host.write(0, &[3, 4]);
        };
        assert!(chip == "tm1650" || after_a_screen(chip, &slow) == [[Some(3), Some(4)]], "{chip}");
    }
    for chip in ["tm1628", "ht1621", "tm1637"] {
        let swallowed = |host: &mut Host| {
            (0..3).for_each(|_| host.write(0, &[1, 2]));
            host.write(0, &[2]);
            host.wait(30 * MS);
            host.write(0, &[3]);
        };
        assert_eq!(after_a_screen(chip, &swallowed), [[None; 2], [Some(3), None]], "{chip}");
    }
    let run_together = |host: &mut Host| host.bytes(&[0x40, 0xC0, 3, 4]);
    assert_eq!(after_a_screen("tm1628", &run_together), [[None; 2]]);
    for chip in ["tm1628", "tm1722", "tm1637", "tm1640"] {
        let joined = |host: &mut Host| (host.bytes(&[0x44]), host.bytes(&[0xC0, 3, 0xC1, 4])).1;
        assert_eq!(after_a_screen(chip, &joined), [[None; 2]], "{chip}");
    }
    for chip in ["tm1628", "ht1621"] {
        let cut_between_fields = |host: &mut Host| {
            host.write(0, &[3]);
            host.leave_open();
            host.step(DATA | CLOCK, false);
            host.wait(5 * MS);
        };
        assert_eq!(after_a_screen(chip, &cut_between_fields), [[None; 2]], "{chip}");
    }
    let restless =
        |host: &mut Host| (0..120).for_each(|n| (host.write(0, &[n]), host.wait(10 * MS)).1);
    assert_eq!(after_a_screen("tm1628", &restless), [[None; 2], [Some(119), Some(2)]]);
    // The bytes of a PWM write whose data set was lost must not pass for segments.
    let lost_target = |host: &mut Host| {
        host.bytes(&[0x41]);
        host.bytes(&[0x40]);
        host.bits(&[true; 7]);
        host.bytes(&[0xC0, 3, 4]);
    };
    assert_eq!(after_a_screen("tm1722", &lost_target), [[None; 2]]);
}

#[test]
#[ignore = "needs gcc"]
fn habits_are_no_damage() {
    let listener = Listener::new();
    let mut padding = host("ht1621");
    padding.style.pads = true;
    (1..=4).for_each(|n| (padding.write(0, &[n, n, n]), padding.wait(30 * MS)).1);
    assert_eq!(listener.hear(&padding).screens(), [[Some(3); 2], [Some(4); 2]]);

    let mut parking = host("tm1640");
    for n in 1..=2 {
        for frame in [&[0x40][..], &[0xC0, n, n]] {
            [DATA, CLOCK].into_iter().for_each(|line| parking.step(line, true));
            parking.bytes(frame);
            [CLOCK, DATA].into_iter().for_each(|line| parking.step(line, false));
        }
        parking.wait(50 * MS);
    }
    assert_eq!(listener.hear(&parking).screens(), [[Some(1); 2], [Some(2); 2]]);

    // Its first pause cannot be told from a power cut.
    let mut leaving = host("tm1628");
    leaving.style.clock_rests_low = true;
    for n in 1..=3 {
        leaving.step(SELECT, true);
        leaving.write(0, &[n, n]);
        leaving.leave_open();
        leaving.wait(50 * MS);
    }
    assert_eq!(listener.hear(&leaving).screens(), [[Some(2); 2], [Some(3); 2]]);

    let mut hasty = host("tm1628");
    hasty.style.data_delay = 100;
    hasty.write(0, &[1, 2]);
    hasty.wait(30 * MS);
    assert!(listener.hear(&hasty).screens().is_empty());
    assert_eq!(
        listener.hear_with(hasty.chip, &hasty.wave, &["held"]).screens(),
        [[Some(1), Some(2)]]
    );
}

#[test]
#[ignore = "needs gcc"]
fn noise_breaks_nothing() {
    let (listener, mut rng) = (Listener::new(), Rng::with_seed(first_seed()));
    for chip in FAMILIES.map(|name| Chip::named(name).unwrap()) {
        let mut host = Host::new(chip, Style::at_hz(100_000));
        for _ in 0..30_000 {
            let is_framing = has_select(chip) && rng.u8(..40) == 0;
            host.step(if is_framing { SELECT } else { [DATA, CLOCK][rng.usize(..2)] }, rng.bool());
        }
        host.write(0, &vec![0xFF; if chip.family().name() == "tm1650" { 4 } else { 40_000 }]);
        assert!(!listener.hear(&host).all("loss").0.is_empty());
    }
}

#[test]
#[ignore = "needs gcc"]
fn it_agrees_with_the_models_on_other_peoples_traffic() {
    let listener = Listener::new();
    let folders = ["traces", "hosts", "two-wire"].map(|name| path("../../shared").join(name));
    for folder in folders.iter().flat_map(|folder| folder.read_dir()).flatten() {
        let folder = folder.unwrap().path();
        let name = folder.file_name().unwrap().to_str().unwrap();
        let chip =
            Chip::named(&name.split('_').next().unwrap().replace("tm1721", "tm1722")).unwrap();
        if chip.is_graphic() {
            continue;
        }
        let wave = read_trace(&folder.join("trace.vcd"), chip);
        let heard = listener.hear_with(chip, &wave, &[]);
        let (times, states) = heard.all("frame");
        for (state, truth) in states.iter().zip(model_states(chip, &wave, &times)) {
            assert!(!state.contradicts(&State::of(&truth)), "{name}: {state:?} {truth:?}");
        }
        let mut truth = State::of(&model_states(chip, &wave, &[i64::MAX])[0]).seen();
        if name == "tm1637_maxint" {
            // Its two key reads are short of clocks, which is too few to be a habit. These cells came before.
            truth.ram[4..].fill(None);
        }
        let nothing = State { is_off: false, ram: vec![None; chip.addresses()] };
        let last = heard.all("screen").1.pop().unwrap_or(nothing);
        assert_eq!(last, truth, "{name}");
        println!("{name}: {} frames", times.len());
    }
}
