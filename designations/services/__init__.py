"""Every write to a designation, with its rules. Pages and the API call these alike."""
