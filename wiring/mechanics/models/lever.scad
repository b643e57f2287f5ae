// A lever with its stops and its lock. It turns a rotary switch through gears, so that 15° of the
// lever is one click of the switch. The pieces: frame, lever, pinion, knob and bolt.

/* [This lever] */
// Each stop, in degrees from the upright, from the top of the plate downwards.
stops = [-37.5, -22.5, -7.5, 7.5, 22.5, 37.5];
// For each gap between stops, whether an interlock guards the move down, and the move up.
guards = [[true, false], [true, true], [false, false], [true, true], [false, true]];
// Whether it has a solenoid.
locked = true;

include <common.scad>

pivot = 14;  // behind the plate
arm = 15.5;  // from the frame's cheek to the middle of the arm
root = 35;  // the radius at the bottom of a notch
pitch = 1.25;  // the gears' module
pinion_at = [0, -21 * pitch];
first = stops[0];
last = stops[len(stops) - 1];

// The pieces are drawn from the side, about the pivot: x goes down the plate, and y towards you.
module from_the_side() translate([arm, 0, -pivot]) rotate([90, 0, -90]) children();
module at_the_bolt() translate([0, -root, arm]) rotate(-90) children();
module fan(radius, from, to)
    polygon(concat([[0, 0]], [for (step = [0 : 24]) polar(radius, from + (to - from) * step / 24)]));
module arm_outline() box([-4, 4], [0, 52]);

// Involute teeth at 25°, thinned for play.
module gear(count) {
    radius = count * pitch / 2;
    base = radius * cos(25);
    half = 90 / count - 0.1 / radius * 180 / PI;
    flank = [
        for (height = [-1.25, -0.6, 0, 0.5, 1])
            let (r = radius + height * pitch, slope = acos(min(1, base / r)))
            [r, half + (tan(25) - tan(slope)) * 180 / PI - 25 + slope]
    ];
    polygon([
        for (n = [0 : count - 1], side = [-1, 1], k = [0 : 4])
            let (point = flank[side < 0 ? k : 4 - k])
            polar(point[0], 360 * n / count + side * point[1])
    ]);
}

module frame() difference() {
    union() {
        layer(-3, 0) difference() {
            union() {
                hull() { box([-39, 39], [6, pivot]); disc(pinion_at, 30); }
                if (locked) translate([0, -root]) rotate(-90) lock_floor();
            }
            disc(pinion_at, 10);
        }
        layer(-1, 6 - play) circle(d = 12);
        // The inner faces of these two blocks are the end stops.
        layer(-1, 22) difference() {
            box([-39, 39], [6, pivot]);
            offset(delta = play) hull() for (stop = [first, last]) rotate(-stop) arm_outline();
            circle(11);
        }
        if (locked) at_the_bolt() lock_seat(arm);
    }
    layer(-4, 7) circle(d = 4.2);
    for (x = [-34, 34]) translate([x, 0, arm]) along_y(5, pivot + 1, pilot);
}

module lever() {
    layer(6, 13) difference() {
        union() {
            circle(9);
            intersection() { gear(28); fan(30, 250 + first, 290 + last); }
        }
        circle(d = 4 + play);
    }
    layer(12.5, 18.5) difference() {
        union() {
            circle(9);
            arm_outline();
            fan(20, 250 + first, 290 + last);
            fan(root, 262 + first, 278 + last);
            teeth(root, [for (stop = stops) 270 + stop], guards);
        }
        circle(d = 4 + play);
    }
}

module knob() difference() {
    translate([0, 0, arm]) rotate([-90, 0, 0]) translate([0, 0, 40]) cylinder(26, d1 = 14, d2 = 19);
    layer(12.4, 18.6) offset(delta = 0.1) arm_outline();
}

printed("frame", [0, 90, 0]) from_the_side() frame();
printed("lever", [0, -90, 0]) from_the_side() lever();
printed("pinion", [0, 90, 0]) from_the_side() translate(pinion_at) layer(6, 12) difference() {
    gear(14);
    flatted(shaft, 0.15);
}
printed("knob", [180, 0, 0]) from_the_side() knob();
bought("switch") from_the_side() translate(pinion_at) rotary_switch();
if (locked) {
    printed("bolt") from_the_side() at_the_bolt() bolt();
    bought("solenoid") from_the_side() at_the_bolt() solenoid();
}
