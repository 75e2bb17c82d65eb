// The clock, and the thread on which a sketch takes turns with its test.
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "Arduino.h"
#include "board.h"
#include "glasswork_arduino.h"
#include "util/delay.h"

namespace {

// Reading the clock or polling takes this long, so that a loop that does nothing else comes to an end.
const uint64_t POLL_NS = 1000;

// After this many tenths of a second of real time with the clock still, the sketch is taken to be stuck.
// They are counted one by one, so that a pause in a debugger is only one.
const int MOST_STILL_TENTHS = 100;

struct Turns {
    std::mutex mutex;
    std::condition_variable changed;
    bool is_the_sketchs = false;
};

// Never destroyed, since the sketch still waits for its turn when the program ends.
Turns *turns = nullptr;
std::atomic<uint64_t> now{0};
uint64_t deadline = 0;
thread_local bool is_sketch = false;

void advance(uint64_t ns) {
    gw_wait_ns(gw_arduino_bench(), ns);
    now += ns;
}

void hand_back() {
    std::unique_lock<std::mutex> lock(turns->mutex);
    turns->is_the_sketchs = false;
    turns->changed.notify_all();
    turns->changed.wait(lock, [] { return turns->is_the_sketchs; });
}

void run_for_ever(void (*start)(), void (*repeat)()) {
    is_sketch = true;
    for (start();; yield()) repeat();
}

}  // namespace

void glasswork::wait_ns(uint64_t ns) {
    while (is_sketch && now + ns > deadline) {
        ns -= deadline - now;
        advance(deadline - now);
        hand_back();
    }
    advance(ns);
}

void gw_arduino_run_sketch(void (*start)(), void (*repeat)(), unsigned long ms) {
    if (is_sketch) glasswork::fail("gw_arduino_run is for the test to call, not the sketch");
    bool is_first = !turns;
    if (is_first) turns = new Turns;
    std::unique_lock<std::mutex> lock(turns->mutex);
    deadline = now + uint64_t{uint32_t(ms)} * 1000000;
    turns->is_the_sketchs = true;
    if (is_first) std::thread(run_for_ever, start, repeat).detach();
    turns->changed.notify_all();

    uint64_t seen = now;
    int still = 0;
    while (!turns->changed.wait_for(lock, std::chrono::milliseconds(100),
                                    [] { return !turns->is_the_sketchs; })) {
        still = seen == now ? still + 1 : 0;
        seen = now;
        if (still == MOST_STILL_TENTHS)
            glasswork::fail("the sketch is stuck at " + std::to_string(seen / 1000000) +
                            " ms, in a loop that calls nothing of Arduino's; put yield() into it");
    }
}

void yield() { glasswork::wait_ns(POLL_NS); }

unsigned long micros() { return yield(), static_cast<unsigned long>(now / 1000); }

unsigned long millis() { return yield(), static_cast<unsigned long>(now / 1000000); }

// The cast gives a negative time the length that it has on a board.
void delay(unsigned long ms) { glasswork::wait_ns(uint64_t{uint32_t(ms)} * 1000000); }

void delayMicroseconds(unsigned int us) { glasswork::wait_ns(uint64_t{us} * 1000); }

void _delay_us(double us) { glasswork::wait_ns(us > 0 ? uint64_t(ceil(us * 1000)) : 0); }

void _delay_ms(double ms) { _delay_us(ms * 1000); }
