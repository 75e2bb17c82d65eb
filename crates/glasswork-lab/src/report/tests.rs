use glasswork::tm1628::{Driver, Tm1638};
use serde_json::Value;

use super::*;
use crate::Chip;
use crate::bench::Bench;
use crate::decode::{Decoder, Options};

/// The decoded items of a display that counts from 0 to 9 in its first address, a second apart.
fn counting() -> (Hardware, Vec<Item>) {
    let bench = Bench::new(Chip::named("tm1638").unwrap());
    bench.record();
    let mut display = Driver::new(bench.serial_bus(0), Tm1638);
    display.init().unwrap();
    for count in 0..10 {
        display.ram_mut().bytes_mut()[0] = count;
        display.flush().unwrap();
        bench.wait(std::time::Duration::from_secs(1));
    }
    let mut decoder = Decoder::new(bench.hardware(), &Options::default().with_commands(true));
    decoder.feed(&bench.waveform());
    decoder.finish(bench.now());
    (bench.hardware(), decoder.items().collect())
}

/// The page's data, and what was left out.
fn written(limits: Limits, hardware: Hardware, items: &[Item]) -> (Value, Vec<String>) {
    let mut report = Report::within(limits, "@data@</title>", hardware, None);
    items.iter().for_each(|item| report.item(item));
    report.note("</script><!--");
    report.note("second");
    let mut page = Vec::new();
    let left_out = report.write(10_000_000_000, &mut page).unwrap();
    let page = String::from_utf8(page).unwrap();
    assert!(page.contains("<h1>@data@&#60;/title&#62;</h1>"));
    let (_, data) = page.split_once(r#"type="application/json">"#).unwrap();
    let data: Value = serde_json::from_str(&data[..data.find('<').unwrap()]).unwrap();
    assert_eq!(
        (&data["notes"][0], &data["leftOut"]),
        (&"</script><!--".into(), &left_out.clone().into())
    );
    (data, left_out)
}

fn last_line(data: &Value, group: usize) -> &str {
    data["commands"][group][1].as_str().unwrap().lines().last().unwrap_or_default()
}

#[test]
fn each_screen_has_the_commands_that_drew_it_even_if_they_come_late() {
    let (hardware, mut items) = counting();
    let (data, left_out) = written(LIMITS, hardware, &items);
    assert!(left_out.is_empty());
    assert_eq!(data["screens"]["changes"], serde_json::json!([0, 1, 2, 1, 3, 1, 2, 1, 4, 1]));
    assert!(last_line(&data, 7).ends_with("write 00H: 07"), "{data}");

    items.sort_by_key(|item| matches!(item, Item::Command(_)));
    assert_eq!(written(LIMITS, hardware, &items).0, data);
}

#[test]
fn past_its_limits_it_says_what_it_left_out() {
    let (hardware, items) = counting();
    let (data, left_out) = written(Limits { screens: 4, notes: 1, ..LIMITS }, hardware, &items);
    assert!(
        left_out[0].starts_with("The report holds the first 4 screens. The other 6, from 4.0"),
        "{left_out:?}"
    );
    assert_eq!(left_out[1], "The report holds the first 1 notes. The other 1 are left out.");
    assert_eq!(data["commands"].as_array().unwrap().len(), 5);

    let (_, left_out) = written(Limits { frame_bytes: 1, ..LIMITS }, hardware, &items);
    assert!(left_out[0].contains("The other 9,"), "{left_out:?}");
}

#[test]
fn a_long_log_is_trimmed_evenly() {
    let (hardware, items) = counting();
    let (data, left_out) = written(Limits { command_bytes: 350, ..LIMITS }, hardware, &items);
    assert!(left_out[0].starts_with("Each screen keeps its last 1 of"), "{left_out:?}");
    for count in 1..10 {
        assert!(last_line(&data, count).ends_with(&format!("write 00H: 0{count}")));
        assert!(data["commands"][count][0].as_u64().unwrap() > 0);
    }
}
