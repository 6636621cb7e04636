from django.db import migrations, models

import core.models.city


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0007_search_radius_help"),
    ]

    operations = [
        migrations.AddField(
            model_name="citysettings",
            name="extent",
            field=models.CharField(
                blank=True,
                help_text="Optional. The longitudes of the west and east ends and the latitudes of the south and north ends, separated by commas, as the city's statistics list them. A building placed outside gets no depth. Left empty, only places within about 10 km of a map's values can be dry.",
                max_length=200,
                validators=[core.models.city.validate_extent],
                verbose_name="Extent of the city",
            ),
        ),
    ]
