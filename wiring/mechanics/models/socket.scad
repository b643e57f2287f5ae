// The socket that holds a loose key. With a solenoid, it traps the key until the coil is powered,
// and takes the key back with no power. The pieces: socket, key and bolt.

/* [This key] */
// What is embossed on the key.
number = "1";
// Whether the socket has a solenoid.
locked = true;

include <common.scad>
include <key.scad>

floor = 15;

module at_the_bolt() translate([5.4, shoulder + nose / 2 + play]) children();
module at_the_tip() translate([0, tip]) children();

module socket() difference() {
    union() {
        layer(-floor - 3, -floor) {
            box([-17, 9], [tip - 12, 0]);
            if (locked) at_the_bolt() lock_floor();
        }
        layer(-floor - 1, floor + 3) box([-9, 10], [-26, 0]);
        layer(-floor - 1, -3.2) at_the_tip() difference() {
            box([-16, 5], [-12, -3]);
            microswitch_holes();
        }
        if (locked) at_the_bolt() lock_seat(floor);
    }
    // The narrow way for the tip stops a key that is put in the wrong way round.
    layer(-2 - play, 2 + play) {
        box([-5 - play, 8 + play], [-25 - play, 1]);
        box([-3 - play, 3 + play], [-27, 1]);
    }
    if (locked) at_the_bolt() bolt_way();
    for (z = [-14, 14]) translate([0, 0, z]) along_y(-12, 1, pilot);
}

printed("socket", [0, 90, 0]) upright() socket();
printed("key", [0, 90, 0]) key(number);
bought("switch") upright() at_the_tip() microswitch();
if (part == "click") upright() at_the_tip() microswitch_click();
if (locked) {
    printed("bolt", [90, 0, 0]) upright() at_the_bolt() bolt();
    bought("solenoid") upright() at_the_bolt() solenoid();
}
