import django.contrib.postgres.indexes
from django.db import migrations, models

# The same event as takadai_log_change writes, but in one statement for a whole import. The geometry is
# converted apart, because to_jsonb looks its coordinate system up anew for every row.
LOG_ADDED = """
CREATE FUNCTION takadai_log_added_buildings() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO core_event (kind, building_id, subject_id, after, actor_id, job_id, reason)
    SELECT 'building.added', id, id,
        jsonb_strip_nulls(
            to_jsonb(jsonb_populate_record(added::buildings_building, '{"id": null, "geometry": null,
                "version": null, "updated_at": null, "longitude": null, "latitude": null, "search_text": null}'))
            || jsonb_build_object('geometry', ST_AsGeoJSON(geometry, 15, 2)::jsonb)
        ),
        (SELECT nullif(current_setting('takadai.actor_id', true), '')::bigint),
        (SELECT nullif(current_setting('takadai.job_id', true), '')::bigint),
        (SELECT coalesce(current_setting('takadai.reason', true), ''))
    FROM added;
    RETURN NULL;
END $$;
CREATE TRIGGER log_added AFTER INSERT ON buildings_building REFERENCING NEW TABLE AS added
FOR EACH STATEMENT EXECUTE FUNCTION takadai_log_added_buildings()
"""
LOG_CHANGE = """
CREATE OR REPLACE TRIGGER log_change AFTER {} ON buildings_building FOR EACH ROW
EXECUTE FUNCTION takadai_log_change('building', 'id', '{{version,updated_at,longitude,latitude,search_text}}')
"""


class Migration(migrations.Migration):
    dependencies = [
        ("buildings", "0003_outlines"),
    ]

    operations = [
        migrations.RunSQL(LOG_ADDED, "DROP FUNCTION takadai_log_added_buildings CASCADE"),
        migrations.RunSQL(LOG_CHANGE.format("UPDATE"), LOG_CHANGE.format("INSERT OR UPDATE")),
        migrations.AddIndex(
            model_name="building",
            index=models.Index(
                condition=models.Q(("archived", False)),
                fields=["id"],
                include=("ward",),
                name="building_active",
            ),
        ),
        migrations.AddIndex(
            model_name="building",
            index=django.contrib.postgres.indexes.GinIndex(
                fields=["search_text"], name="building_search", opclasses=["gin_trgm_ops"]
            ),
        ),
    ]
