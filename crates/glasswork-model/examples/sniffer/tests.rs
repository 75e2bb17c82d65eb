extern crate std;

use std::string::{String, ToString};
use std::vec::Vec;

use glasswork::panel::Panel;
use glasswork::panels::{PDC_6X1, TANIX_TX3_MINI};
use glasswork_model::{Bits, Pin, PinModel, Setup, ht1621, tm1628};
use heapless::spsc::Queue;

use crate::appliance::{Appliance, HT1621_LINES, drawn};
use crate::probe::Probe;
use crate::sniffer::Sniffer;

/// Waits so many milliseconds, and then lets the main loop run.
type Pause<'a> = &'a mut dyn FnMut(&mut Appliance<'_>, u32);

/// The readings, and how often the queue overflowed. The counter wraps 30 ms after the start.
fn sniff<M: PinModel + Clone>(
    model: M,
    bits: fn(&M) -> Bits,
    panel: &Panel<'_>,
    script: impl FnOnce(&mut Appliance<'_>, Pause<'_>),
) -> (Vec<String>, u32) {
    let (mut queue, mut texts) = (Queue::<_, 512>::new(), Vec::new());
    let (producer, consumer) = queue.split();
    let mut sniffer = Sniffer::new(consumer, model, bits, panel);
    script(&mut Appliance::new(Probe::new(producer), u32::MAX - 30_000), &mut |appliance, ms| {
        appliance.wait(ms * 1000);
        sniffer.poll(appliance.micros, |new| texts.push(panel.read(&new.ram).to_string()));
    });
    (texts, sniffer.overflows)
}

fn scales(script: impl FnOnce(&mut Appliance<'_>, Pause<'_>)) -> (Vec<String>, u32) {
    let model = ht1621::Model::new(&glasswork::ht1621::Spec::HT1621, Setup::sniffing());
    sniff(model, ht1621::Model::bits, &PDC_6X1, script)
}

fn show(appliance: &mut Appliance<'_>, addresses: core::ops::Range<u8>, text: &str) {
    appliance.write_ht1621(addresses, &drawn(&PDC_6X1, text));
}

#[test]
fn equal_refreshes_and_a_change_joined_in_mid_frame_are_two_readings() {
    let (texts, _) = scales(|appliance, pause| {
        appliance.unseen = 50;
        for text in [["123.456"; 100], ["123.457"; 100]].concat() {
            show(appliance, 0..32, text);
            pause(appliance, 1);
        }
    });
    assert_eq!(texts, ["123.456", "123.457"]);
}

#[test]
fn an_update_that_clears_and_then_goes_digit_by_digit_is_one_reading() {
    let (texts, _) = scales(|appliance, pause| {
        for text in ["199999", "200000"] {
            show(appliance, 0..32, "");
            for digit in 0..6 {
                pause(appliance, 15);
                show(appliance, 2 * digit..2 * digit + 2, text);
            }
            pause(appliance, 100);
        }
    });
    assert_eq!(texts, ["199999", "200000"]);
}

#[test]
fn nothing_is_read_until_every_segment_has_been_seen() {
    let (texts, _) = scales(|appliance, pause| {
        for addresses in [0..4, 4..11, 11..12] {
            show(appliance, addresses, "123456");
            pause(appliance, 100);
        }
    });
    assert_eq!(texts, ["123456"]);
}

#[test]
fn a_late_main_loop_misses_no_reading_that_the_queue_held() {
    let (texts, overflows) = scales(|appliance, pause| {
        for text in ["111111", "222222"] {
            show(appliance, 0..12, text);
            appliance.wait(50_000);
        }
        pause(appliance, 0);
    });
    assert_eq!((texts, overflows), (["111111", "222222"].map(String::from).to_vec(), 0));
}

#[test]
fn an_overflow_gives_no_reading_until_the_display_is_redrawn() {
    let (texts, overflows) = scales(|appliance, pause| {
        // Only the first half of an update fits, and then the bus falls silent.
        show(appliance, 0..28, "111111");
        show(appliance, 0..6, "222222");
        show(appliance, 6..12, "222222");
        pause(appliance, 100);
        show(appliance, 0..2, "333333");
        pause(appliance, 100);
        show(appliance, 0..12, "444444");
        pause(appliance, 100);
    });
    assert_eq!((texts, overflows), (["444444".to_string()].to_vec(), 1));
}

#[test]
fn a_display_turned_off_reads_blank() {
    let (texts, _) = scales(|appliance, pause| {
        show(appliance, 0..12, "123456");
        for command in ["100000000110", "100000000100"] {
            appliance.frame(HT1621_LINES, command.chars().map(|bit| bit == '1'));
            pause(appliance, 100);
        }
    });
    assert_eq!(texts, ["123456", "      "]);
}

#[test]
fn junk_in_unwired_and_dont_care_bits_changes_no_reading() {
    let model = tm1628::Model::new(&glasswork::tm1628::Spec::FD628, Setup::sniffing());
    let (texts, _) = sniff(model, tm1628::Model::bits, &TANIX_TX3_MINI, |appliance, pause| {
        for junk in [0x00, 0xFF, 0x5A] {
            let write = [0xC0, 0x74, junk, 0x79, junk, 0x5B, junk, 0x30, junk, 0x10, junk];
            for frame in [&[0x05][..], &[0x40], &write, &[0x8F]] {
                let bits =
                    frame.iter().flat_map(|byte| (0..8).map(move |bit| byte >> bit & 1 == 1));
                appliance.frame([Pin::Stb, Pin::Clk, Pin::Dio], bits);
            }
            pause(appliance, 100);
        }
    });
    assert_eq!(texts, ["12:34"]);
}
