from tests.support.layouts import rig_of
from wiring.model import Contact, Encoder, Lamp, Load, Rig, Switch
from wiring.pin_roles import SEAL, shape_of
from wiring.pins import Pin


def fully_wired(text, *, locks=False):
    """Every item of the rig is wired, with pins that only the faceplate would accept."""
    rig, contact = rig_of(text), Contact(pin=Pin(4))
    switches, cranks, lamps = {}, {}, {}
    for name, item in rig.items.items():
        roles = [role for role in shape_of(item).roles if role != SEAL]
        if name in rig.engine.controls:
            switches[name] = Switch(contacts=dict.fromkeys(roles, contact))
        elif "cw" in roles:
            cranks[name] = Encoder(a=contact, b=contact)
        elif locks or name in rig.engine.items or not name.endswith("-lock"):
            lamps[name] = Lamp(loads=dict.fromkeys(roles, Load(pin=Pin(5))))
    fields = {name: getattr(rig, name) for name in Rig.model_fields}
    return Rig(**fields | {"switches": switches, "cranks": cranks, "lamps": lamps})
