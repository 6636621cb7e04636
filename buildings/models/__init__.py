from buildings.models.building import Building as Building
from buildings.models.list_import import ImportLine as ImportLine
from buildings.models.list_import import ListImport as ListImport
from buildings.models.list_import import SavedLayout as SavedLayout
