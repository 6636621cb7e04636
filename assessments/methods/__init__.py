"""Each method of `takadai judge`: it takes a document from `cases`, and applies the formulas of `engine`."""
