//! An AVR under simavr. The C beside this file knows the library's structures.

#![expect(unsafe_code, reason = "this module is the C boundary")]

use std::ffi::{CStr, CString, c_char, c_int, c_uint, c_void};
use std::ptr::NonNull;

use anyhow::{Result, anyhow, bail, ensure};

use crate::firmware::{Firmware, Memory};
use crate::wiring::PortPin;

/// What is outside the chip. In each mask, bit *n* is the *n*th pin that was [wired](Mcu::wire).
pub(crate) trait Outside {
    /// `high` has the level of each line in `driven`, and the pull-up of each other. Returns their levels.
    fn drive(&mut self, cycle: u64, driven: u32, high: u32) -> u32;
    /// The firmware reads the lines of `sampled`. Returns every line's level.
    fn read(&mut self, cycle: u64, sampled: u32) -> u32;
    fn serial(&mut self, byte: u8);
    /// The [marker](Mcu::set_mark) has left 0, or come back to it.
    fn mark(&mut self, cycle: u64, is_set: bool);
}

#[repr(C)]
struct Host<T> {
    board: *mut T,
    drive: extern "C" fn(&mut T, u64, u32, u32) -> u32,
    read: extern "C" fn(&mut T, u64, u32) -> u32,
    serial: extern "C" fn(&mut T, u8),
    mark: extern "C" fn(&mut T, u64, bool),
}

/// Only `mcu_open` makes one, and it is never freed.
#[repr(transparent)]
#[derive(Clone, Copy)]
struct Core(NonNull<c_void>);

unsafe extern "C" {
    safe fn mcu_name(index: c_uint) -> *const c_char;
    fn mcu_open(name: *const c_char, hz: u32, mv: u32, sizes: &mut [u32; 3]) -> *mut c_void;
    fn mcu_set_flash(core: Core, address: u32, byte: u8);
    fn mcu_set_eeprom(core: Core, address: u32, byte: u8);
    fn mcu_set_data(core: Core, address: u32, byte: u8);
    safe fn mcu_set_mark(core: Core, address: u16);
    safe fn mcu_wire(core: Core, letter: u8, bit: u8) -> bool;
    fn mcu_set_buses(core: Core, lines: &[c_int; 7]);
    safe fn mcu_receive(core: Core, byte: u8) -> bool;
    safe fn mcu_has_uart(core: Core) -> bool;
    safe fn mcu_deepest_stack(core: Core) -> u32;
    fn mcu_run(core: Core, host: *const c_void, end: u64) -> *const c_char;
}

/// The MCUs that this simavr has.
pub(crate) fn names() -> Vec<String> {
    let names = (0..).map(|index| mcu_name(index)).take_while(|name| !name.is_null());
    // SAFETY: Each is one of the library's string constants.
    let names = names.map(|name| unsafe { CStr::from_ptr(name) }.to_string_lossy().into());
    // simavr 1.6 crashes as it starts this one.
    names.filter(|name| name != "atmega16m1").collect()
}

pub(crate) struct Mcu {
    core: Core,
    name: String,
    /// The bytes of flash, of EEPROM and of the data space.
    sizes: [u32; 3],
    wired: Vec<PortPin>,
}

impl Mcu {
    /// A process can have one.
    pub(crate) fn new(name: &str, hz: u32, millivolts: u16) -> Result<Self> {
        let (text, mut sizes) = (CString::new(name)?, [0; 3]);
        // SAFETY: The name is a C string.
        let core = unsafe { mcu_open(text.as_ptr(), hz, millivolts.into(), &mut sizes) };
        let core = NonNull::new(core).ok_or_else(|| anyhow!("simavr cannot start the {name}"))?;
        Ok(Self { core: Core(core), name: name.into(), sizes, wired: Vec::new() })
    }

    pub(crate) fn load(&mut self, firmware: &Firmware) -> Result<()> {
        for (memory, address, byte) in firmware.bytes() {
            let (size, set): (_, unsafe extern "C" fn(Core, u32, u8)) = match memory {
                Memory::Flash => (self.sizes[0], mcu_set_flash),
                Memory::Eeprom => (self.sizes[1], mcu_set_eeprom),
            };
            ensure!(
                address < size,
                "the firmware does not fit the {}, which has {size} bytes of {memory}; check --mcu",
                self.name
            );
            // SAFETY: The address is within that memory.
            unsafe { set(self.core, address, byte) };
        }
        Ok(())
    }

    /// Puts the next line on `pin`.
    pub(crate) fn wire(&mut self, pin: PortPin) -> Result<()> {
        ensure!(mcu_wire(self.core, pin.port, pin.bit), "the {} has no pin {pin}", self.name);
        self.wired.push(pin);
        Ok(())
    }

    /// Says where SCK, MOSI, MISO, SCL, SDA, RX and TX are, once the lines are wired.
    pub(crate) fn set_buses(&mut self, pins: [PortPin; 7]) {
        let line = |pin| self.wired.iter().position(|&wired| wired == pin);
        // SAFETY: Each is a line or `NO_LINE`.
        unsafe { mcu_set_buses(self.core, &pins.map(|pin| line(pin).map_or(-1, |n| n as c_int))) };
    }

    /// Fails unless `address` is an I/O register or RAM.
    pub(crate) fn check_address(&self, address: u32) -> Result<()> {
        let (name, last) = (&self.name, self.sizes[2] - 1);
        ensure!((0x20..=last).contains(&address), "the {name}'s addresses are 0x20 to {last:#X}");
        Ok(())
    }

    pub(crate) fn poke(&mut self, address: u32, byte: u8) -> Result<()> {
        self.check_address(address)?;
        // SAFETY: The address is within the data space.
        unsafe { mcu_set_data(self.core, address, byte) };
        Ok(())
    }

    /// Makes the byte at `address` the marker.
    pub(crate) fn set_mark(&mut self, address: u32) -> Result<()> {
        self.check_address(address).map(|()| mcu_set_mark(self.core, address as u16))
    }

    pub(crate) fn has_uart(&self) -> bool {
        mcu_has_uart(self.core)
    }

    /// Offers the first UART a byte, and says whether it took it.
    pub(crate) fn receive(&mut self, byte: u8) -> bool {
        mcu_receive(self.core, byte)
    }

    /// The most bytes that the stack has had.
    pub(crate) fn deepest_stack(&self) -> u32 {
        mcu_deepest_stack(self.core)
    }

    /// Runs to the end of the instruction at cycle `end`. The error is why the firmware cannot go on.
    pub(crate) fn run<T: Outside>(&mut self, outside: &mut T, end: u64) -> Result<()> {
        extern "C" fn drive<T: Outside>(to: &mut T, cycle: u64, driven: u32, high: u32) -> u32 {
            to.drive(cycle, driven, high)
        }
        extern "C" fn read<T: Outside>(to: &mut T, cycle: u64, sampled: u32) -> u32 {
            to.read(cycle, sampled)
        }
        extern "C" fn serial<T: Outside>(to: &mut T, byte: u8) {
            to.serial(byte);
        }
        extern "C" fn mark<T: Outside>(to: &mut T, cycle: u64, is_set: bool) {
            to.mark(cycle, is_set);
        }
        let host = Host { board: outside, drive, read, serial, mark };
        // SAFETY: `Host` is C's `struct host`, whose callbacks are made one at a time and only in this call.
        let fault = unsafe { mcu_run(self.core, (&raw const host).cast(), end) };
        if !fault.is_null() {
            // SAFETY: It is a C string inside the core.
            bail!("{}", unsafe { CStr::from_ptr(fault) }.to_string_lossy());
        }
        Ok(())
    }
}
