// The point machine's lock. The key turns half a turn clockwise, and comes out only when it has
// been turned back. The pieces: housing, plug and back. The key is printed with its socket.

include <common.scad>
include <key.scad>

rear = -26;
posts = [[-23.5, 0], [23.5, 0]];

module keyway() box([-2 - play, 2 + play], [-8 - play, 5 + play]);
module lug() hull() { circle(3); disc([0, 15], 6); }
module outline() hull() { circle(14); for (at = posts) disc(at, 9); }

// The lug slides onto this switch's lever from the hinge's end.
module at_the_lug() translate([0, -18, rear + 3.2 - play]) mirror([1, 0]) children();
module at_the_tip() upright() translate([0, tip, 0.8]) children();

module housing() {
    layer(shoulder + play, 0) difference() {
        outline();
        circle(5.4 + play);
        keyway();
        for (at = posts) disc(at, pilot);
    }
    // The ends of the gap in this wall are the plug's two stops.
    layer(rear - play, shoulder + 1) difference() {
        union() { circle(14); for (at = posts) disc(at, 9); }
        circle(11 + play);
        box([-3 - play, 15], [-15, 15]);
        for (at = posts) disc(at, pilot);
    }
}

module plug() layer(rear, shoulder) difference() {
    union() { circle(11); lug(); }
    keyway();
}

module back() {
    layer(rear - play - 3, rear - play) difference() {
        hull() { outline(); box([-5, 16], [-30, -20]); }
        circle(4);
        for (at = posts) disc(at, clear);
        translate([0, -18]) mirror([1, 0]) microswitch_holes();
    }
    at_the_tip() layer(3.2, 8) difference() {
        box([-13, 5], [-12, rear - 2 - tip]);
        microswitch_holes();
    }
}

printed("housing", [180, 0, 0]) housing();
printed("plug") plug();
printed("back", [180, 0, 0]) back();
bought("key") key("");
bought("switch") at_the_tip() microswitch();
bought("turned-switch") at_the_lug() microswitch();
if (part == "click") at_the_tip() microswitch_click();
if (part == "turned-click") at_the_lug() microswitch_click();
