"""The city's own list of buildings, through the importer that an official uses."""

from buildings.services import list_imports
from frontend.demo import town
from frontend.demo.context import Demo


def import_buildings(demo: Demo) -> None:
    town.write_building_list(path := demo.directory / "津波避難ビル候補一覧（架空）.csv")
    list_imports.start(demo.official, path, commit=True)


demo_steps = [import_buildings]
