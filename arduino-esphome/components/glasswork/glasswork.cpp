#include "glasswork.h"

#include <cmath>
#include <limits>
#include <utility>

#include "esphome/core/helpers.h"
#include "esphome/core/log.h"

namespace esphome::glasswork {

static const char *const TAG = "glasswork";
/// So that the loop returns under traffic that never ends.
static constexpr int MOST_BATCHES = 8;
static constexpr uint32_t LOSS_REPORT_MS = 10000;

#ifdef USE_HOST
struct [[maybe_unused]] Lock {};
#else
using Lock = InterruptLock;
#endif

// These five run in interrupts. Beside them, only that lock is special to a device.

uint8_t IRAM_ATTR Glasswork::read_levels(void *self) {
    auto *hub = static_cast<Glasswork *>(self);
    uint8_t levels = hub->clock_.digital_read() ? GLASSWORK_CLOCK : 0;
    if (hub->data_.digital_read()) levels |= GLASSWORK_DATA;
    if (hub->select_pin_ && hub->select_.digital_read()) levels |= GLASSWORK_SELECT;
    return levels;
}
void IRAM_ATTR Glasswork::on_edge(Glasswork *self, uint8_t line) {
    glasswork_queue_edge(&self->queue_, line, read_levels, self);
}
void IRAM_ATTR Glasswork::on_clock(Glasswork *self) { on_edge(self, GLASSWORK_CLOCK); }
void IRAM_ATTR Glasswork::on_data(Glasswork *self) { on_edge(self, GLASSWORK_DATA); }
void IRAM_ATTR Glasswork::on_select(Glasswork *self) { on_edge(self, GLASSWORK_SELECT); }

Glasswork::Glasswork(const Panel &panel) : panel_(panel) {}

void Glasswork::setup() {
    for (auto [pin, in_interrupt] :
         {std::pair{clock_pin_, &clock_}, {data_pin_, &data_}, {select_pin_, &select_}}) {
        if (!pin) continue;
        pin->setup();
        *in_interrupt = pin->to_isr();
    }
    if (!glasswork_listener_init(&listener_, panel_.family, panel_.addresses, 0)) {
        ESP_LOGE(TAG, "This component does not know the panel's chip; update it");
        mark_failed();
        return;
    }
    listener_.settle_ms = settle_ms_;
    listener_.data_is_held = data_is_held_;
    glasswork_queue_init(&queue_, samples_, QUEUE_SIZE, 0);
    clock_pin_->attach_interrupt(on_clock, this, gpio::INTERRUPT_ANY_EDGE);
    data_pin_->attach_interrupt(on_data, this, gpio::INTERRUPT_ANY_EDGE);
    if (select_pin_) select_pin_->attach_interrupt(on_select, this, gpio::INTERRUPT_ANY_EDGE);
    // Edges went unseen until now, so start afresh. That loss is no news.
    uint8_t levels = 0;
    {
        Lock lock;
        levels = read_levels(this);
        glasswork_queue_init(&queue_, samples_, QUEUE_SIZE, levels);
    }
    glasswork_listener_take(&listener_, levels | GLASSWORK_LOST);
    listener_.losses = 0;

    for (auto &publish : on_losses_) publish();
    set_interval(LOSS_REPORT_MS, [this] {
        if (losses_ == reported_losses_) return;
        ESP_LOGW(TAG, "%u broken frames or lost edges made the display unknown; the bus may be too fast",
                 static_cast<unsigned>(losses_ - reported_losses_));
        reported_losses_ = losses_;
        for (auto &publish : on_losses_) publish();
    });
}

uint32_t Glasswork::drain_() {
    for (int batch = 0; batch < MOST_BATCHES; batch++) {
        uint32_t now = millis();
        uint16_t count = 0;
        {
            Lock lock;
            count = glasswork_queue_claim(&queue_);
        }
        if (count == 0) return now;
        for (; count > 0; count--) glasswork_listener_take(&listener_, glasswork_queue_pop(&queue_));
    }
    return millis();
}

void Glasswork::loop() {
    if (glasswork_listener_settle(&listener_, drain_())) {
        for (auto &publish : on_screen_) publish();
    }
    losses_ += std::exchange(listener_.losses, uint16_t{0});
}

void Glasswork::dump_config() {
    ESP_LOGCONFIG(TAG, "Glasswork:\n  Settle: %u ms\n  Data is held: %s", settle_ms_, YESNO(data_is_held_));
    LOG_PIN("  Clock Pin: ", clock_pin_);
    LOG_PIN("  Data Pin: ", data_pin_);
    LOG_PIN("  Select Pin: ", select_pin_);
}

std::string Glasswork::row_text_(int row) const {
    std::vector<char> bytes(panel_.text_size);
    panel_.read_row(ram_, unknown_, row, bytes.data(), bytes.size());
    std::string text(bytes.data());
    text.erase(text.find_last_not_of(' ') + 1);
    return text.erase(0, text.find_first_not_of(' '));
}

#ifdef USE_SENSOR

/// `1:23` is 83. So are `1.23` and `123`, since the colon may blink.
static float sixtieths(std::string text) {
    size_t mark = text.find_first_of(":.");
    if (mark != std::string::npos && mark + 3 == text.size()) text.erase(mark, 1);
    if (text.empty() || text.size() > 4 || text.find_first_not_of("0123456789") != std::string::npos)
        return NAN;
    int value = 0;
    for (char numeral : text) value = value * 10 + (numeral - '0');
    int total = value / 100 * 60 + value % 100;
    return value % 100 < 60 ? static_cast<float>(total) : NAN;
}

void Glasswork::add_sensor_(sensor::Sensor *sensor, std::function<float()> read) {
    on_screen_.emplace_back([sensor, read = std::move(read), last = NAN]() mutable {
        float value = read();
        if (value == last || (std::isnan(value) && std::isnan(last))) return;
        last = value;
        sensor->publish_state(value);
    });
}

float Glasswork::read_quantity_(const Quantity &quantity) const {
    int32_t value = 0;
    uint8_t decimals = 0;
    if (panel_.read_number(ram_, unknown_, quantity.row, &value, &decimals) != 0) return NAN;
    auto state = [this](int icon) { return panel_.read_icon(ram_, unknown_, icon); };

    bool has_unit = quantity.has_default_unit;
    for (auto [icon, is_own] : quantity.units) {
        int lit = state(icon);
        if (lit < 0 || (lit && !is_own)) return NAN;
        if (lit) has_unit = true;
    }
    optional<double> factor;
    for (auto [icon, own] : quantity.multipliers) {
        int lit = state(icon);
        if (lit < 0 || (lit && factor.value_or(own) != own)) return NAN;
        if (lit) factor = own;
    }
    int minus = quantity.minus == Quantity::NO_ICON ? 0 : state(quantity.minus);
    bool has_two_signs = minus > 0 && row_text_(quantity.row).find('-') != std::string::npos;
    if (!has_unit || minus < 0 || has_two_signs) return NAN;

    double size = value / std::pow(10.0, decimals) * factor.value_or(1) * quantity.multiplier;
    if (std::abs(size) > std::numeric_limits<float>::max()) return NAN;
    return static_cast<float>(minus ? 0 - size : size);
}

void Glasswork::add_number(sensor::Sensor *sensor, Quantity quantity) {
    add_sensor_(sensor, [this, quantity = std::move(quantity)] { return read_quantity_(quantity); });
}

void Glasswork::add_time(sensor::Sensor *sensor, int row) {
    add_sensor_(sensor, [this, row] { return sixtieths(row_text_(row)); });
}

void Glasswork::add_bar(sensor::Sensor *sensor, int bar) {
    add_sensor_(sensor, [this, bar] {
        int level = panel_.read_bar(ram_, unknown_, bar);
        return level < 0 ? NAN : static_cast<float>(level);
    });
}

void Glasswork::add_losses(sensor::Sensor *sensor) {
    on_losses_.emplace_back([this, sensor] { sensor->publish_state(static_cast<float>(losses_)); });
}

#endif

#ifdef USE_TEXT_SENSOR
void Glasswork::add_text(text_sensor::TextSensor *sensor, int row) {
    on_screen_.emplace_back([this, sensor, row, last = optional<std::string>()]() mutable {
        std::string text = row_text_(row == ALL_ROWS ? 0 : row);
        for (int next = 1; row == ALL_ROWS && next < panel_.rows; next++) text += '\n' + row_text_(next);
        if (last == text) return;
        last = text;
        sensor->publish_state(text);
    });
}
#endif

#ifdef USE_BINARY_SENSOR
void Glasswork::add_icon(binary_sensor::BinarySensor *sensor, int icon) {
    // A binary sensor passes on only changes.
    on_screen_.emplace_back([this, sensor, icon] {
        int lit = panel_.read_icon(ram_, unknown_, icon);
        if (lit < 0) sensor->invalidate_state();
        else sensor->publish_state(lit == 1);
    });
}
#endif

}  // namespace esphome::glasswork
