from tests.access.table import READERS, Row

rows = [Row("judgement-chart", READERS), Row("judgement-chart-set", READERS)]
