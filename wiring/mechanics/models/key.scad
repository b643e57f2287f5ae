// The numbered key, drawn pushed home. Its bit points down the plate.
module upright() rotate([90, 0, -90]) children();
tip = -33;
shoulder = -11;

module key(number) upright() {
    layer(-2, 2) difference() {
        union() {
            hull() { box([-13, 13], [plate, plate + 14]); disc([0, plate + 16], 20); }
            // A bolt catches the bit's square shoulder, and is lifted by its ramp.
            polygon([
                [-5, plate + 1], [5, plate + 1], [5, shoulder], [8, shoulder], [8, -14], [5, -20],
                [5, -25], [3, -25], [3, tip], [-3, tip], [-3, -25], [-5, -25],
            ]);
        }
        disc([0, plate + 20], 5);
    }
    layer(1, 2.8) translate([0, plate + 8.5])
        text(number, size = min(9, 24 / max(1, len(number))), halign = "center", valign = "center");
}
