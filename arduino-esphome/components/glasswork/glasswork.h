#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "esphome/core/component.h"
#include "esphome/core/defines.h"
#include "esphome/core/hal.h"
#ifdef USE_BINARY_SENSOR
#include "esphome/components/binary_sensor/binary_sensor.h"
#endif
#ifdef USE_SENSOR
#include "esphome/components/sensor/sensor.h"
#endif
#ifdef USE_TEXT_SENSOR
#include "esphome/components/text_sensor/text_sensor.h"
#endif

#include "glasswork_queue.h"

namespace esphome::glasswork {

/// From a header that `glasswork panel --c` wrote.
struct Panel {
    uint16_t family, addresses;
    int rows;
    size_t text_size;
    int (*read_row)(const uint8_t *, const uint8_t *, int, char *, size_t);
    int (*read_number)(const uint8_t *, const uint8_t *, int, int32_t *, uint8_t *);
    int (*read_icon)(const uint8_t *, const uint8_t *, int);
    int (*read_bar)(const uint8_t *, const uint8_t *, int);
};

/// A number and the icons that give it its meaning, from a panel file's `[quantities]`.
struct Quantity {
    static constexpr int NO_ICON = -1;

    int row;
    double multiplier;
    int minus;
    /// Each icon's factor.
    std::vector<std::pair<int, double>> multipliers;
    /// Whether each icon's unit is the sensor's, and whether the unit without an icon is.
    std::vector<std::pair<int, bool>> units;
    bool has_default_unit;
};

/// Listens to one chip, and publishes each entity when its own part of the screen changes.
class Glasswork : public Component {
public:
    explicit Glasswork(const Panel &panel);

    void setup() override;
    void loop() override;
    void dump_config() override;

    void set_clock_pin(InternalGPIOPin *pin) { clock_pin_ = pin; }
    void set_data_pin(InternalGPIOPin *pin) { data_pin_ = pin; }
    void set_select_pin(InternalGPIOPin *pin) { select_pin_ = pin; }
    void set_settle_ms(uint16_t settle_ms) { settle_ms_ = settle_ms; }
    void set_data_is_held(bool is_held) { data_is_held_ = is_held; }

#ifdef USE_SENSOR
    void add_number(sensor::Sensor *sensor, Quantity quantity);
    void add_time(sensor::Sensor *sensor, int row);
    void add_bar(sensor::Sensor *sensor, int bar);
    void add_losses(sensor::Sensor *sensor);
#endif
#ifdef USE_TEXT_SENSOR
    void add_text(text_sensor::TextSensor *sensor, int row = ALL_ROWS);
#endif
#ifdef USE_BINARY_SENSOR
    void add_icon(binary_sensor::BinarySensor *sensor, int icon);
#endif

private:
    static constexpr int ALL_ROWS = -1;
    /// A full update of 16 bytes is about 400 samples, and the main loop comes round every 16 ms.
    static constexpr uint16_t QUEUE_SIZE = 4096;

    static uint8_t read_levels(void *self);
    static void on_edge(Glasswork *self, uint8_t line);
    static void on_clock(Glasswork *self);
    static void on_data(Glasswork *self);
    static void on_select(Glasswork *self);

    /// Returns a time at which every sample had been taken.
    uint32_t drain_();
    /// Without the blanks around it.
    std::string row_text_(int row) const;
#ifdef USE_SENSOR
    void add_sensor_(sensor::Sensor *sensor, std::function<float()> read);
    float read_quantity_(const Quantity &quantity) const;
#endif

    Panel panel_;
    InternalGPIOPin *clock_pin_{}, *data_pin_{}, *select_pin_{};
    ISRInternalGPIOPin clock_, data_, select_;
    uint16_t settle_ms_{};
    bool data_is_held_{};
    uint8_t samples_[QUEUE_SIZE]{};
    glasswork_queue queue_{};
    glasswork_listener listener_{};
    const uint8_t *ram_{listener_.screen.ram}, *unknown_{listener_.screen.unknown};
    uint32_t losses_{}, reported_losses_{};
    std::vector<std::function<void()>> on_screen_, on_losses_;
};

}  // namespace esphome::glasswork
