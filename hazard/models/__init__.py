from hazard.models.draft import Draft as Draft
from hazard.models.scenario import Area as Area
from hazard.models.scenario import Scenario as Scenario
from hazard.models.scenario import Tile as Tile
from hazard.models.shore import ShoreLayer as ShoreLayer
from hazard.models.shore import ShoreLine as ShoreLine
