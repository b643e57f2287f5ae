// A guard for a sealed key. The key switch clamps the base to the plate, and the seal's wire goes
// through the base's lug and the cap's fin. The pieces: base and cap.

/* [This key switch] */
// The hole that it needs.
hole = 19;
// How far it stands out from the plate, with its key in.
height = 34;

include <common.scad>

collar = hole / 2 + 2.5;  // inside, where the switch's bezel is
cap = collar + 1.4 + play;
eye = [0, -cap - 6, plate + 8];

module ring(inside, outside) difference() { circle(outside); circle(inside); }

module base() difference() {
    union() {
        layer(plate, plate + 1.6) {
            ring(hole / 2 + 0.1, collar + 1.4);
            box([-3.2, 3.2], [eye[1] - 3.5, -collar]);
        }
        layer(plate + 1, plate + 10) ring(collar, collar + 1.4);
        layer(plate + 1, plate + 12) box([play / 2, 3.2], [eye[1] - 3.5, eye[1] + 3.5]);
    }
    translate(eye) along_x(-5, 5, 2.4);
}

module cap() difference() {
    union() {
        layer(plate + 1.6 + play, plate + height + 1) {
            ring(cap, cap + 1.6);
            box([-3.2, -play / 2], [eye[1] - 3.5, -cap - 0.5]);
        }
        layer(plate + height, plate + height + 1.6) {
            circle(cap + 1.6);
            box([-3.2, -play / 2], [eye[1] - 3.5, 0]);
        }
    }
    translate(eye) along_x(-5, 5, 2.4);
}

printed("base") base();
printed("cap", [180, 0, 0]) cap();
