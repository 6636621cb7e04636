"""Maps and lines that were stored without today's checks get the doubts that an import would give them."""

from typing import Any

import numpy as np
from django.db import migrations

from hazard.layers.hazard_map import HazardMap
from hazard.layers.options import DEFAULT_RIVER_WIDTH_M
from hazard.sampling.city_area import squares_of
from hazard.services.earlier_imports import doubts_of
from hazard.services.storage import load_layers
from hazard.shore import names_a_river


def examine_maps(apps: Any, schema_editor: Any) -> None:
    for scenario in apps.get_model("hazard.Scenario").objects.all():
        whole = np.array([layer["bounds"] for layer in scenario.layers])
        hazard_map = HazardMap(scenario.name, load_layers(scenario, whole), scenario.blank_is_dry)
        scenario.squares = squares_of(hazard_map).tolist()
        scenario.unconfirmed = doubts_of(hazard_map, scenario.detected, scenario.warnings)
        scenario.save(update_fields=["squares", "unconfirmed"])


def assume_widths(apps: Any, schema_editor: Any) -> None:
    """Stored lines do not show whether they were banks."""
    for layer in apps.get_model("hazard.ShoreLayer").objects.all():
        names = (name for found in layer.detected for name in (found["file"], *found["sheets"]))
        if layer.kind == "river" or names_a_river([layer.name, *names]):
            layer.river_width_m, layer.width_is_assumed = DEFAULT_RIVER_WIDTH_M, True
            layer.save(update_fields=["river_width_m", "width_is_assumed"])


class Migration(migrations.Migration):
    dependencies = [("hazard", "0002_doubts_and_river_widths")]

    operations = [
        migrations.RunPython(examine_maps, migrations.RunPython.noop),
        migrations.RunPython(assume_widths, migrations.RunPython.noop),
    ]
