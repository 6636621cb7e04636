"""The documents that `takadai judge`, the workbook, the web form and the API share. No Django here."""
