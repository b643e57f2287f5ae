/* [What to show] */
// "assembly", or the name of one piece, which is then turned as it lies on the printer's bed.
part = "assembly";
// Leave that piece where it is in the assembly.
in_place = false;

/* [Measure these] */
// The faceplate's thickness.
plate = 3;
// The gap between pieces that move or slide together.
play = 0.3;
// The solenoid's body: its length, width and height.
solenoid = [30, 16, 15];
// Its plunger: the diameter, and how far it sticks out with no power.
plunger = [6, 16];
// A rotary switch's or an encoder's shaft: the diameter, and the thickness at its flat.
shaft = [6, 4.5];

/* [Hidden] */
// Lengths are millimetres. Seen from the front, x is to the right, y is up and z is towards you.
// The back of the faceplate is at z = 0.
$fn = 24;
pilot = 2.6;  // an M3 screw cuts its own thread in this
clear = 3.4;  // and passes through this
nose = 3;  // the width of a bolt's tip
tooth = 2.5;  // how deep that tip drops into a notch

// For printing, a piece is spun about z and then turned onto the bed.
module printed(name, turn = [0, 0, 0], spin = 0) {
    if (part == "assembly" || (part == name && in_place)) children();
    else if (part == name) rotate(turn) rotate(spin) children();
}

module bought(name) {
    if (part == "assembly") %children();
    if (part == name) children();
}

function polar(radius, angle) = radius * [cos(angle), sin(angle)];

module layer(from, to) translate([0, 0, from]) linear_extrude(to - from) children();
module box(x, y) translate([x[0], y[0]]) square([x[1] - x[0], y[1] - y[0]]);
module disc(at, diameter) translate(at) circle(d = diameter);
module along_x(from, to, diameter) rotate([0, 90, 0]) layer(from, to) circle(d = diameter, $fn = 12);
module along_y(from, to, diameter) rotate(90) along_x(from, to, diameter);

module flatted(size, gap = 0) intersection() {
    circle(d = size[0] + gap);
    box([-size[0], size[1] - size[0] / 2 + gap / 2], [-size[0], size[0]]);
}

// A rotary switch whose bush goes up through a 3 mm floor. The floor's top is at z = 0.
module rotary_switch() {
    layer(-20, -3) circle(d = 27);
    layer(-4, 5) circle(d = 9.5);
    layer(4, 12) flatted(shaft);
}

// A lever microswitch, pressed towards -y. Whatever presses it comes as far as the origin.
module microswitch() layer(-3.2, 3.2) box([-15.5, 4.5], [-11.1, -0.9]);
module microswitch_holes() for (x = [-10.25, -0.75]) translate([x, -8.2]) circle(d = 1.7, $fn = 8);
// Where its lever is when it clicks.
module microswitch_click() layer(-2, 2) box([-2, 2], [0.3, 0.8]);

// A bolt whose tip is at the origin while it is down. It is drawn back along x.
module bolt() difference() {
    rotate([0, 90, 0]) {
        layer(0, 6) square([5, nose], center = true);
        layer(5, 17) square(9, center = true);
    }
    along_x(10, 18, plunger[0] + play);
}

// The guide takes the side load, so that the solenoid has none. It stands on a floor below it.
module bolt_guide(floor) difference() {
    layer(-floor - 1, 7) box([3, 16], [-7.3, 7.3]);
    bolt_way();
}

module bolt_way() rotate([0, 90, 0]) {
    layer(-play, 6) square([5, nose] + [2, 2] * play, center = true);
    layer(5 - play, 17) square(9 + 2 * play, center = true);
}

// The floor under a bolt and its solenoid, notched for two cable ties.
module lock_floor() difference() {
    start = 10 + plunger[1];
    box([0, start + solenoid[0]], [-1, 1] * (solenoid[1] / 2 + 1));
    for (share = [0.25, 0.75], side = [-1, 1])
        translate([start + share * solenoid[0], side * (solenoid[1] / 2 + 1)])
            square([4, 2], center = true);
}

module lock_seat(floor) {
    bolt_guide(floor);
    layer(-floor - 1, -solenoid[2] / 2) intersection() {
        lock_floor();
        box([10 + plunger[1], 200], [-50, 50]);
    }
}

module solenoid() translate([10 + plunger[1], 0]) {
    layer(-solenoid[2] / 2, solenoid[2] / 2) box([0, solenoid[0]], [-1, 1] * solenoid[1] / 2);
    along_x(-plunger[1] + tooth + 1, 1, plunger[0]);
}

// Teeth between the stops that lie at these angles. Each gap has a pair in `guards`: whether the
// bolt must bar the move onward, and the move back. A barred move meets a square face. Any other
// meets a ramp, which lifts the bolt, or no tooth at all.
module teeth(root, angles, guards) for (gap = [0 : len(guards) - 1]) {
    onward = guards[gap][0];
    back = guards[gap][1];
    margin = sign(angles[gap + 1] - angles[gap]) * asin((nose / 2 + play) / root);
    from = angles[gap] + margin;
    to = angles[gap + 1] - margin;
    steps = abs(to - from) > 30 ? 12 : 4;
    if (onward || back) polygon(concat([[0, 0]], [
        for (step = [0 : steps])
            let (share = step / steps)
            let (height = min(1, onward ? 1 : share / 0.75, back ? 1 : (1 - share) / 0.75))
            polar(root - 0.2 + (tooth + 0.2) * height, from + (to - from) * share)
    ]));
}
