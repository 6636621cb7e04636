from tests.access.table import READERS, Row

rows = [Row("worklist", READERS), Row("worklist-export", READERS)]
