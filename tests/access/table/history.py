from tests.access.table import READERS, Row

_NAMES = "history history-export past-register past-register-export api-history api-building-history"
rows = [Row(name, READERS) for name in _NAMES.split()]
