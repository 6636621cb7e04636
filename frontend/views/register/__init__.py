"""All buildings together: the list, the map, the worklist and exports."""
