#!/bin/busybox sh
# The guest's init. It makes two simulated GPIO chips, runs each case, and sends what happened out
# of the second serial port for verify.py to judge.
# shellcheck shell=dash disable=SC2086 # Options held in variables are split on purpose.
/bin/busybox --install -s /bin
export PATH=/bin
mount -t devtmpfs dev /dev
mount -t proc proc /proc
mount -t sysfs sys /sys
mount -t configfs config /sys/kernel/config
mount -t debugfs debug /sys/kernel/debug
mount -t tracefs tracing /sys/kernel/tracing
echo 'nobody:x:65534:65534::/:/bin/sh' >/etc/passwd
tracing=/sys/kernel/tracing
echo 8192 >$tracing/buffer_size_kb
echo 1 >$tracing/events/gpio/enable
mkdir /results
cd /results || exit
uname -r >release

serial=gpiochip0:stb=17,clk=27,dio=GPIO22
leds="--panel led-and-key --json --gpio $serial"

# start NAME INPUT COMMAND...: runs the command in the background, in a folder of its own.
start() {
    mkdir "/results/$1"
    cd "/results/$1" || exit
    input=$2
    shift 2
    : >$tracing/trace
    "$@" <"$input" >stdout 2>stderr &
    pid=$!
}

finish() {
    wait $pid
    echo $? >status
    cat $tracing/trace >trace
    cat /sys/kernel/debug/gpio >after
}

run() {
    name=$1
    shift
    start "$name" /dev/null "$@"
    finish
}

# stop SIGNAL SECONDS: notes who holds the lines after that time, and then sends the signal.
stop() {
    sleep "$2"
    cat /sys/kernel/debug/gpio >during
    ls -A >files-during
    kill "-$1" $pid
    finish
}

run no-gpio-at-all glasswork show 1 $leds

sim=/sys/kernel/config/gpio-sim/board
mkdir $sim $sim/bank0 $sim/bank1
echo header >$sim/bank0/label
echo 32 >$sim/bank0/num_lines
echo expander >$sim/bank1/label
echo 8 >$sim/bank1/num_lines
for n in $(seq 0 31); do
    mkdir $sim/bank0/line$n
    echo GPIO$n >$sim/bank0/line$n/name
done
mkdir $sim/bank0/line31/hog
echo heartbeat >$sim/bank0/line31/hog/name
echo output-low >$sim/bank0/line31/hog/direction
echo 1 >$sim/live
line=/sys/devices/platform/$(cat $sim/dev_name)/gpiochip0/sim_gpio

run tm1628 glasswork show 12.34 --brightness 2 $leds
cat ${line}17/value >stb-after-release
run tm1722 glasswork show --all --chip tm1722 --contrast 3 --pwm 3=40 --json \
    --gpio stb=GPIO17,clk=GPIO27,dio=GPIO22
run ht1621 glasswork show 123.456 --panel pdc-6x1 --json --gpio header:cs=17,wr=27,1:data=3
run map glasswork map --chip tm1638 --out found.toml --gpio $serial
run ks0108 glasswork show Glasswork --panel 128x64 --json \
    --gpio /dev/gpiochip0:rs=2,e=3,cs1=12,cs2=13,rst=14,db=4..11
run ks0108-absent glasswork show Glasswork --panel 128x64 \
    --gpio 0:rs=2,e=3,cs1=12,cs2=13,rw=15,db=4..11

# level LINE VALUE: waits for it.
level() {
    until read -r value <"$line$1/value" && [ "$value" = "$2" ]; do :; done
}

# Plays a TM1638 with S2 down, which answers 00 01 00 00, by setting DIO's pull at each clock.
answer_keys() {
    while :; do
        level 17 1
        level 17 0
        bit=-8
        while [ $bit -lt 32 ]; do
            level 27 0
            if [ $bit = 8 ]; then
                echo pull-up >${line}22/pull
            elif [ $bit -ge 0 ]; then
                echo pull-down >${line}22/pull
            fi
            level 27 1
            bit=$((bit + 1))
        done
    done
}
answer_keys &
chip=$!
run keys timeout 10 glasswork keys --count 1 --slow 3ms $leds
kill $chip
# With nothing to answer, only the pull-up that glasswork asks for can make DIO read high.
echo pull-down >${line}22/pull
run keys-stuck timeout 10 glasswork keys $leds

run no-device glasswork show 1 --panel led-and-key --gpio gpiochip7:stb=17,clk=27,dio=22
run not-a-device glasswork show 1 --panel led-and-key --gpio /etc/passwd:stb=17,clk=27,dio=22
run no-name glasswork show 1 --panel led-and-key --gpio stb=GPIO17,clk=GPIO27,dio=GPIO222
run no-number glasswork show 1 --panel led-and-key --gpio 0:stb=17,clk=27,dio=32
run hogged glasswork show 1 --panel led-and-key --gpio 0:stb=17,clk=27,dio=31
run no-permission su nobody -c "glasswork show 1 $leds"

mkfifo /feed
exec 3<>/feed
start feed /feed glasswork show - $leds --refresh 1s --record bus.vcd
for text in 12.00.00 12.00.01; do
    echo $text >&3
    sleep 2
done
glasswork keys $leds 2>second-stderr
stop INT 0

start no-input /feed glasswork show - $leds --out shown.gif --record bus.vcd
stop INT 1
start mid-frame /dev/null glasswork show 1234 5678 $leds --slow 10ms
stop INT 1
start mid-beep /dev/null glasswork show 123 456 --panel pdc-6x1 --beep 1min --json \
    --gpio 0:cs=17,wr=27,data=22
stop TERM 2

stty -F /dev/ttyS1 raw 115200
tar -cz -C /results . >/dev/ttyS1
reboot -f
