import django.db.models.deletion
from django.db import migrations, models

RESULTS_BEFORE_REVIEWS = """
UPDATE designations_review AS review SET before_id = (
    SELECT max(earlier.id) FROM assessments_assessment AS earlier
    WHERE earlier.building_id = turned.building_id AND earlier.id < turned.id
)
FROM assessments_assessment AS turned, designations_designation AS designation
WHERE turned.id = review.assessment_id AND designation.id = review.designation_id
    AND turned.created_at > designation.created_at
"""
# A stale result is published as none, so the feed tells when results go stale and when they are current again.
FEED_OF_THE_CITY = """
CREATE FUNCTION takadai_feed_city() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO designations_feedentry (building_id, change)
    SELECT DISTINCT building_id, 'changed' FROM designations_designation WHERE state = 'designated';
    RETURN NULL;
END $$;
CREATE TRIGGER feed AFTER INSERT OR UPDATE ON core_citybasis FOR EACH ROW EXECUTE FUNCTION takadai_feed_city()
"""
# A new assessment needs no entry here: watching it updates the designation.
FEED_OF_STANDINGS = """
CREATE FUNCTION takadai_feed_standing() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO designations_feedentry (building_id, change)
    SELECT NEW.building_id, 'changed' FROM designations_designation
    WHERE state = 'designated' AND building_id = NEW.building_id LIMIT 1;
    RETURN NULL;
END $$;
CREATE TRIGGER feed AFTER UPDATE ON assessments_standing FOR EACH ROW
WHEN (NEW.assessment_id = OLD.assessment_id
    AND (NEW.building_version, NEW.city_revision) <> (OLD.building_version, OLD.city_revision))
EXECUTE FUNCTION takadai_feed_standing()
"""
# No assessment holds these facts, but an approver decides on them.
VERSION_OF_PROPOSALS = """
CREATE FUNCTION takadai_move_proposals() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    UPDATE designations_designation SET version = version + 1 WHERE state = 'proposed' AND building_id = NEW.id;
    RETURN NULL;
END $$;
CREATE TRIGGER move_proposals AFTER UPDATE ON buildings_building FOR EACH ROW
WHEN ((NEW.name, NEW.address, NEW.manager, NEW.city_managed)
    IS DISTINCT FROM (OLD.name, OLD.address, OLD.manager, OLD.city_managed))
EXECUTE FUNCTION takadai_move_proposals()
"""


class Migration(migrations.Migration):
    dependencies = [("designations", "0004_comparisons_and_stamp")]

    operations = [
        migrations.AddField(
            model_name="review",
            name="before",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="assessments.assessment",
            ),
        ),
        migrations.RunSQL(FEED_OF_THE_CITY, "DROP FUNCTION takadai_feed_city CASCADE"),
        migrations.RunSQL(FEED_OF_STANDINGS, "DROP FUNCTION takadai_feed_standing CASCADE"),
        migrations.RunSQL(VERSION_OF_PROPOSALS, "DROP FUNCTION takadai_move_proposals CASCADE"),
        migrations.RunSQL(RESULTS_BEFORE_REVIEWS, migrations.RunSQL.noop),
    ]
