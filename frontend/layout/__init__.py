"""What every page is built from: the menu and panels, the glossary, and calculations as HTML."""
