"""The desk's contacts and lamps in plain gpiozero on lgpio, with one lamp following one contact.

`buttons.py CHIP CONTACTS LAMPS` takes lists of pins, as 4,5,6. The first of each are the pair.
"""

import signal
import sys

from gpiozero import LED, Button, Device
from gpiozero.pins.lgpio import LGPIOFactory

DEBOUNCE_S = 0.01

if __name__ == "__main__":
    chip, contacts, lamps = sys.argv[1:]
    Device.pin_factory = LGPIOFactory(chip=int(chip))
    buttons = [Button(int(pin), bounce_time=DEBOUNCE_S) for pin in contacts.split(",")]
    leds = [LED(int(pin)) for pin in lamps.split(",")]
    buttons[0].when_pressed, buttons[0].when_released = leds[0].on, leds[0].off
    print("Ready", flush=True)
    signal.pause()
