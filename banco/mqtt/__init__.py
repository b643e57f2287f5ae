"""The bridge between a running panel and an MQTT broker."""
