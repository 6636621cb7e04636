"""Tables as offices save them: any encoding, separator or workbook, with titles above the header."""
