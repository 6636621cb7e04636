from buildings.models.building import Building as Building
from buildings.models.list_import import ImportLine as ImportLine
from buildings.models.list_import import ListImport as ListImport
from buildings.models.list_import import SavedLayout as SavedLayout
from buildings.models.outline import Outline as Outline
from buildings.models.outline import OutlineLayer as OutlineLayer
from buildings.models.outline import OutlineMatch as OutlineMatch
