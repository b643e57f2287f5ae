// A block instrument's handle, with its lock and its ratchet.
// The pieces: frame, wheel, grip, bolt, ratchet and pawl.

/* [This handle] */
// Each stop, in degrees clockwise from rest. A handle that goes right round ends at rest again.
stops = [0, -120, -240, -360];
// For each gap between stops, whether an interlock guards the move onward, and the move back.
guards = [[true, false], [false, false], [true, false]];
// Whether it has a solenoid.
locked = true;
// Whether a ratchet keeps it from turning back.
one_way = true;
// Where the grip points at rest, in degrees clockwise from the top.
rest = 180;

include <common.scad>

floor = -26;
root = 17.5;  // the radius at the bottom of a notch
stem = [9.4, 8];
to_bolt = -40;
to_pawl = to_bolt + 180;
posts = [for (side = [-90, 90]) polar(27, to_bolt + side)];

module at_the_bolt() rotate(to_bolt) translate([root, 0, floor + 8.5]) children();
module at_the_pawl() rotate(to_pawl) translate([root, 0, floor + 18.5]) children();
module notched(towards, barred) {
    circle(root, $fn = 48);
    teeth(root, [for (stop = stops) towards + stop], barred);
}

module frame() {
    layer(floor - 3, floor) difference() {
        union() {
            hull() { circle(20); for (at = posts) disc(at, 9); }
            if (locked) rotate(to_bolt) translate([root, 0]) lock_floor();
            if (one_way) rotate(to_pawl) box([0, root + 38], [-7.3, 7.3]);
        }
        circle(d = 10);
    }
    layer(floor - 1, 0) for (at = posts) difference() { disc(at, 9); disc(at, pilot); }
    if (locked) at_the_bolt() lock_seat(8.5);
    if (one_way) at_the_pawl() {
        bolt_guide(18.5);
        // A screw through this wall keeps the pawl's spring straight.
        difference() {
            layer(-19.5, 5) box([34, 38], [-7.3, 7.3]);
            along_x(33, 39, pilot);
        }
    }
}

module wheel() difference() {
    union() {
        layer(floor + 5.5, floor + 11.5) notched(to_bolt, guards);
        // This collar, or the ratchet's, keeps the wheel from being pulled off its bolt.
        layer(floor + 11, one_way ? floor + 15.5 : -2 * play) circle(d = 14);
        layer(floor + 15, plate + 10) flatted(stem);
    }
    layer(floor, floor + 12.3) flatted(shaft, 0.15);
}

module grip() difference() {
    layer(plate + 1, plate + 13) rotate(90 - rest) hull() { circle(11); disc([30, 0], 8); }
    layer(plate, plate + 10) flatted(stem, 0.15);
}

printed("frame") frame();
printed("wheel") wheel();
printed("grip", [180, 0, 0]) grip();
bought("switch") translate([0, 0, floor]) rotary_switch();
if (locked) {
    printed("bolt", [90, 0, 0], -90 - to_bolt) at_the_bolt() bolt();
    bought("solenoid") at_the_bolt() solenoid();
}
if (one_way) {
    printed("ratchet") difference() {
        union() {
            layer(floor + 15.5, floor + 21.5) notched(to_pawl, [for (gap = guards) [false, true]]);
            layer(floor + 21, -2 * play) circle(d = 14);
        }
        layer(floor, 0) flatted(stem, 0.15);
    }
    printed("pawl", [90, 0, 0], -90 - to_pawl) at_the_pawl() bolt();
}
