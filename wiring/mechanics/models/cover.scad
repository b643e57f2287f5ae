// The key-release unit's cover, hinged on its left. When it is shut, its finger reaches through
// the faceplate and presses a switch. The pieces: cover, hinge and bracket.

/* [This cover] */
// Its width and its height on the plate.
size = [122, 96];
// Where its middle is, from its finger.
middle = [-53, -40];
// How far it stands out from the plate.
depth = 42;

include <common.scad>

wall = 2;
reach = -9;  // of the finger
finger = -middle;
axis = [-size[0] / 2 - 5, 0, plate + 5];
ear = size[1] / 2 - 4;

module cover() difference() {
    union() {
        layer(plate + play, plate + depth - 1) difference() {
            square(size, center = true);
            offset(delta = -wall) square(size, center = true);
        }
        layer(plate + depth - wall, plate + depth) {
            square(size, center = true);
            box([0, size[0] / 2 + 8], [-15, 15]);
        }
        layer(reach, plate + depth - 1) translate(finger) square(6, center = true);
        for (y = [-ear, ear + 4]) translate([axis[0], y, axis[2]]) rotate([90, 0, 0]) layer(0, 4) {
            circle(4.5);
            box([-4.5, 6], [0, depth - 5]);
            box([0, 6], [-4.5, 1]);
        }
    }
    translate(axis) along_y(-size[1], size[1], clear);
}

module hinge() difference() {
    translate(axis) rotate([90, 0, 0]) layer(play - ear, ear - play) {
        circle(4.4);
        box([-4.4, 4.4], [-5, 0]);
    }
    for (side = [0, 180]) translate(axis) rotate(side) along_y(ear - 9, ear, pilot);
    layer(0, plate + 7.5) for (side = [-1, 1]) disc([axis[0], side * (ear - 14)], pilot);
}

module at_the_finger() translate([finger[0], finger[1], reach]) rotate([90, 0, 0]) children();

module bracket() at_the_finger() difference() {
    layer(3.3, 11.3) difference() {
        box([-24, 6], [-13, -reach]);
        microswitch_holes();
    }
    for (x = [-20, -10]) translate([x, 0, 7.3]) along_y(0, 1 - reach, pilot);
}

translate(middle) {
    printed("cover", [180, 0, 0]) cover();
    printed("hinge") hinge();
    printed("bracket", [90, 0, 0]) bracket();
    bought("switch") at_the_finger() microswitch();
    if (part == "click") at_the_finger() microswitch_click();
}
