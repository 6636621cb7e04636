"""One building: its result, its forms and its reports."""
