from tests.access.table import READERS, Row

rows = [Row("dashboard", READERS), Row("dashboard-summary", READERS)]
