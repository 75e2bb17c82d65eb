//! The simulated MCU: its pins, its sleep and resets, and its crashes.

use std::process::Command;

use crate::support::{build_c, succeed};
use crate::{Desk, Ran};

const TM1640: &str = "--chip tm1640 --pins clk=PB1,dio=PB2";

fn run(mcu: &str, program: &str, options: &str, script: &str) -> Ran {
    let desk = Desk::new();
    let headers = ["io", "interrupt", "sleep", "wdt", "eeprom"]
        .map(|name| format!("#include <avr/{name}.h>\n"));
    let source =
        desk.write("a.c", format!("{}#include <util/delay.h>\n{program}", headers.concat()));
    let elf = source.with_extension("elf");
    build_c(&source, mcu, &elf);
    desk.run(&elf, &format!("--clock 8MHz {options}"), script)
}

#[test]
fn arduinos_numbers_are_those_of_its_own_tables() {
    for (variant, mcu, count) in
        [("standard", "atmega328p", 20), ("mega", "atmega2560", 70), ("leonardo", "atmega32u4", 30)]
    {
        let desk = Desk::new();
        let core = "/usr/share/arduino/hardware/arduino/avr";
        let source =
            desk.write("a.c", "#define ARDUINO_MAIN\n#include <Arduino.h>\nint main(void) {}");
        let tables = succeed(
            Command::new("avr-gcc")
                .args(["-E", "-P", &format!("-mmcu={mcu}"), &format!("-I{core}/cores/arduino")])
                .args([format!("-I{core}/variants/{variant}").as_ref(), &*source]),
        );
        let table = |name: &str| {
            let entries =
                tables.rsplit(&format!("{name}[] = {{")).next().unwrap().split('}').next().unwrap();
            let last_number = |entry: &str| {
                entry.rsplit(|c: char| !c.is_ascii_digit()).find_map(|n| n.parse::<u8>().ok())
            };
            entries.split(',').filter_map(last_number).collect::<Vec<_>>()
        };
        let hex = desk.write("a.hex", ":02000000FFCF30\n:00000001FF\n");
        let pins =
            table("digital_pin_to_port_PGM").into_iter().zip(table("digital_pin_to_bit_mask_PGM"));
        assert!(pins.len() >= count);
        for (number, (port, bit)) in pins.enumerate().take(count) {
            let options = format!(
                "--mcu {mcu} --chip tm1640 --pins clk={number},dio=P{}{bit}",
                char::from(b'@' + port)
            );
            desk.run(&hex, &options, "").ends(2, "clk and dio are both on");
        }
    }
}

#[test]
fn spans_and_the_stack_are_counted_exactly() {
    let program = "
        __attribute__((noinline)) void deep(void) { volatile char room[300]; room[1] = 0, room[0] = room[1]; }
        int main(void) {
            DDRB = PORTB = 2;
            GPIOR0 = 1;
            for (char n = GPIOR1; n--;) PINB = 2, _delay_us(1);
            GPIOR0 = 0;
            asm volatile(\"out %0, %1 $ nop $ nop $ out %0, r1\" :: \"I\"(_SFR_IO_ADDR(GPIOR0)), \"r\"((char)1));
            deep();
            for (;;);
        }";
    let ran = run(
        "atmega328p",
        program,
        &format!("{TM1640} --mark 0x3E --json"),
        "poke 0x4A 6\nwait 1ms",
    );
    let result = ran.passes().json();
    assert_eq!(result["spans"][0]["pulses"], 3);
    assert_eq!(result["spans"][1], serde_json::json!({"cycles": 3, "pulses": 0}));
    // Two return addresses and the frame pointer.
    assert_eq!(result["stack"], 300 + 6);
}

#[test]
fn time_goes_on_through_sleep_and_a_watchdog_reset() {
    let program = "
        uint8_t EEMEM letter = 'a';
        int main(void) {
            MCUSR = 0;
            wdt_enable(WDTO_15MS);
            UCSR0B = _BV(TXEN0);
            uint8_t read = eeprom_read_byte(&letter);
            UDR0 = read;
            eeprom_write_byte(&letter, read + 1);
            sei();
            for (;;) sleep_mode();
        }";
    let ran = run("atmega328p", program, &format!("{TM1640} --json"), "wait 56ms");
    assert_eq!(ran.passes().json()["serial"], "abcd");
    let ran = run("atmega328p", &program.replace("sei();", ""), TM1640, "wait 56ms");
    assert!(ran.ends(0, "clock line never moved").out.starts_with("abcd"));
}

#[test]
fn writing_a_one_clears_the_flag_of_a_pins_interrupt() {
    let program = "
        static void say(char flags) { UDR0 = '0' + flags, _delay_ms(1); }
        int main(void) {
            UCSR0B = _BV(TXEN0);
            EICRA = _BV(ISC00), EIMSK = _BV(INT0), PCMSK2 = DDRD = 4;
            PORTD = 4, _delay_us(9), PORTD = 0;
            EIFR = PCIFR = 0;
            say(EIFR), say(PCIFR);
            EIFR = 3, PCIFR = 7;
            sei();
            say(EIFR), say(PCIFR);
            for (;;);
        }";
    let ran = run("atmega328p", program, &format!("{TM1640} --json"), "wait 10ms");
    assert_eq!(ran.passes().json()["serial"], "1400");
}

#[test]
fn the_serial_port_prints_only_while_it_is_on_and_then_owns_its_pins() {
    let run = |control: &str, pins: &str| {
        let program = format!(
            "int main(void) {{ UCSR0B |= {control}; UDR0 = 'a'; PORTD = DDRD = 0x0F; for (;;); }}"
        );
        run("atmega328p", &program, &format!("--chip tm1640 --pins {pins}"), "wait 5ms")
    };
    assert!(!run("0", "clk=0,dio=none").passes().out.starts_with('a'));
    assert!(run("_BV(TXEN0)", "clk=0,dio=none").passes().out.starts_with('a'));
    run("_BV(TXEN0)", "clk=1,dio=none").ends(1, "the serial port's TX pin");
    run("_BV(RXEN0)", "clk=0,dio=none").ends(1, "the serial port's RX pin");
}

#[test]
fn an_early_read_is_caught_whichever_pin_is_named_first() {
    let program = "
        int main(void) {
            DDRB = PORTB = 15;
            PORTB = 14;
            for (const char *bit = \"110\" \"000000\"; *bit; bit++) {
                PORTB = 8 | (*bit & 1) << 2, _delay_us(5);
                PORTB |= 2, _delay_us(5);
            }
            DDRB = 11;
            PORTB = 2, GPIOR1 = PINB;
            for (;;);
        }";
    let [first, last] = ["irq=12,data=10", "data=10,irq=12"].map(|pins| {
        let options = format!("--chip ht1621 --pins cs=8,wr=9,rd=11,{pins} --json");
        run("atmega328p", program, &options, "wait 1ms").ends(1, "").json()["findings"].take()
    });
    assert_eq!(first, last);
}

#[test]
fn a_chips_irq_wakes_the_firmware() {
    let program = "
        ISR(INT0_vect) { UDR0 = '!'; }
        int main(void) {
            UCSR0B = _BV(TXEN0);
            DDRB = PORTB = 7;
            PORTB = 6;
            /* SYS EN, WDT EN and IRQ EN. */
            for (const char *bit = \"100\" \"000000010\" \"000001110\" \"100010000\"; *bit; bit++) {
                PORTB = (*bit & 1) << 2, _delay_us(2);
                PORTB |= 2, _delay_us(2);
            }
            PORTB = 7;
            EICRA = _BV(ISC01), EIMSK = _BV(INT0);
            sei();
            for (;;) sleep_mode();
        }";
    let options = "--chip ht1621 --pins cs=8,wr=9,data=10,irq=2";
    run("atmega328p", program, options, "expect serial ! within 25ms").ends(1, "but it sent \"\"");
    run("atmega328p", program, options, "expect serial ! within 40ms").passes();
}

#[test]
fn a_host_that_does_not_wait_for_a_ks0108_is_caught() {
    let program = "
        static void cycle(char control) { PORTC = control, _delay_us(1), PORTC |= 4; }
        int main(void) {
            DDRC = DDRD = 0xFF, PORTD = 0x40;
            for (char n = 0; n < 2; n++) cycle(8), _delay_us(1), PORTC = 8, _delay_us(1);
            DDRD = 0;
            cycle(10), GPIOR1 = PIND;
            for (;;);
        }";
    let options = "--panel 128x64 --pins rs=A0,rw=A1,e=A2,cs1=A3,cs2=A4,db=PD0-PD7 --for 1ms";
    run("atmega328p", program, options, "").ends(1, "error busy:");
    let program = program
        .replace("cycle(10), GPIOR1 = PIND", "PORTC = 10, _delay_us(1), PORTC = 14, GPIOR1 = PIND");
    run("atmega328p", &program, options, "").ends(1, "error tD:");
}

#[test]
fn a_crash_fails_the_run() {
    for (mcu, body, words) in [
        ("atmega328p", "*(volatile char *)0xFFF0 = 1;", "a write outside RAM"),
        ("atmega328p", "GPIOR0 = *(volatile char *)0xFFF0;", "a read outside RAM"),
        ("atmega328p", "((void (*)(void))0x3000)();", "ran off the end of flash"),
        ("atmega328p", "asm(\".word 0x0001\");", "an instruction that this MCU lacks"),
        ("at90usb162", "SPCR = _BV(SPE) | _BV(MSTR), SPDR = 1;", "it uses SPI"),
    ] {
        let program = format!("int main(void) {{ {body} for (;;); }}");
        run(mcu, &program, TM1640, "wait 10ms")
            .ends(1, words)
            .ends(1, "the firmware stopped at 0.00");
    }
}

#[test]
fn every_mcu_starts_and_prints_only_the_result() {
    let desk = Desk::new();
    let hex = desk.write("a.hex", ":02000000FFCF30\n:00000001FF\n");
    let refusal =
        desk.run(&hex, &format!("--mcu z80 {TM1640}"), "").ends(2, "simavr has no MCU `z80`");
    let names: Vec<_> = refusal.err.trim().split("takes ").nth(1).unwrap().split(", ").collect();
    assert!(names.len() > 40);
    for name in names {
        let ran = desk.run(&hex, &format!("--mcu {name} {TM1640} --for 1ms --json"), "");
        assert!(ran.out.starts_with('{'), "{name}: {}{}", ran.out, ran.err);
        assert_eq!(ran.json()["passed"], true, "{name}");
    }
}
