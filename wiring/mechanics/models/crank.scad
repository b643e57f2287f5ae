// The point machine's crank. It runs in the mount, so that the encoder's shaft takes no side load.
// The pieces: mount, back, crank and grip.

/* [This crank] */
// From the middle of the shaft to the middle of the grip.
throw = 38;
// The hole for the encoder's bush.
bush = 7;

include <common.scad>

journal = 12;
rear = -22;
posts = [[-14, 0], [14, 0]];

module outline(bore, screw) difference() {
    hull() { circle(12); for (at = posts) disc(at, 9); }
    circle(d = bore);
    for (at = posts) disc(at, screw);
}

// A screw in the side hole runs in the crank's groove, and keeps the crank in.
module mount() difference() {
    layer(rear, 0) outline(journal + 2 * play, pilot);
    translate([0, 0, -4]) along_y(0, 13, pilot);
}

module crank() difference() {
    union() {
        layer(plate + 2, plate + 9) difference() {
            hull() { circle(10); disc([0, throw], 14); }
            disc([0, throw], 3.5);
        }
        rotate_extrude() polygon([
            [0, -16.5], [6, -16.5], [6, -7.2], [4.5, -5.7], [4.5, -2.3], [6, -2.3], [6, plate + 3],
            [0, plate + 3],
        ]);
    }
    layer(-17, -6.7) flatted(shaft, 0.15);
}

printed("mount") mount();
printed("back") layer(rear - 2, rear) outline(bush + play, clear);
printed("crank", [180, 0, 0]) crank();
printed("grip") layer(plate + 9.5, plate + 33) translate([0, throw]) difference() {
    circle(7);
    circle(2 + play);
}
bought("encoder") {
    layer(rear - 9, rear - 2) square(12, center = true);
    layer(rear - 3, rear + 5) circle(d = bush);
    layer(rear + 4, -7) flatted(shaft);
}
