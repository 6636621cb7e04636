"""Reading the register, for pages, the API, the map and exports."""
