from buildings.models.building import Building as Building
