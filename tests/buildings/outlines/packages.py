"""Small synthetic PLATEAU packages. Places are in metres from the hazard tests' origin."""

import zipfile

import shapely

from frontend.demo import citygml
from tests.hazard.builders import placed

FLATS = {"storeys": 6, "height_m": 17.7, "year": 1990, "use": 412, "structure": 603}
HOUSE = {"storeys": 2, "height_m": 7, "use": 411, "structure": 601}


def block(east=0, north=0, long=40, short=13):
    return placed(shapely.box(east - long / 2, north - short / 2, east + long / 2, north + short / 2))[0]


def point(east=0, north=0):
    return placed(shapely.Point(east, north))[0]


def tsunami(tag="TsunamiRiskAttribute", lists="../../codelists", **parts):
    inner = "".join(
        f'<uro:{name} codeSpace="{lists}/{name}.xml">{text}</uro:{name}>' for name, text in parts.items()
    )
    return f"<uro:bldgDisasterRiskAttribute><uro:{tag}>{inner}</uro:{tag}></uro:bldgDisasterRiskAttribute>"


def code_list(*labels):
    entries = "".join(
        f"<dictionaryEntry><Definition><description>{label}</description><name>{code}</name></Definition>"
        "</dictionaryEntry>"
        for code, label in enumerate(labels, 1)
    )
    return f'<Dictionary xmlns="http://www.opengis.net/gml">{entries}</Dictionary>'


def model(*buildings):
    """Each building is the keywords of `citygml.building`."""
    return citygml.city_model(
        citygml.building(**{"key": f"b{n}", "outline": block()} | one) for n, one in enumerate(buildings, 1)
    )


def write_folder(folder, text, **code_lists):
    files = {"udx/bldg/1_bldg_6697.gml": text}
    files |= {f"codelists/{name}.xml": code_list(*labels) for name, labels in code_lists.items()}
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(content, encoding="utf-8")
    return folder


def zipped(folder):
    with zipfile.ZipFile(target := folder.with_suffix(".zip"), "w", zipfile.ZIP_DEFLATED) as archive:
        for file in sorted(folder.rglob("*.*")):
            archive.write(file, file.relative_to(folder.parent))
    return target
