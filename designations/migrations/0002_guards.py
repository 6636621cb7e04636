from django.db import migrations

from core.db.sql import append_only, never_deleted

# The services say the same in the user's language. This holds for whatever bypasses them.
WORKFLOW = """
CREATE FUNCTION takadai_guard_designation() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
    refusal text;
BEGIN
    IF TG_OP = 'INSERT' THEN
        IF NOT (NEW.state = 'proposed' OR NEW.state = 'designated' AND NEW.assessment_id IS NULL) THEN
            refusal := 'it must start as proposed, or as pre-existing';
        END IF;
    ELSIF (NEW.building_id, NEW.basis, NEW.assessment_id, NEW.created_by_id, NEW.created_at, NEW.note, NEW.in_warning_zone)
        IS DISTINCT FROM (OLD.building_id, OLD.basis, OLD.assessment_id, OLD.created_by_id, OLD.created_at, OLD.note, OLD.in_warning_zone) THEN
        refusal := 'a proposal cannot be rewritten';
    ELSIF OLD.state NOT IN ('proposed', 'designated') OR OLD.state = 'designated'
        AND (NEW.decided_by_id, NEW.decided_at, NEW.designated_on) IS DISTINCT FROM (OLD.decided_by_id, OLD.decided_at, OLD.designated_on) THEN
        refusal := 'a decision cannot be rewritten';
    ELSIF NEW.state <> OLD.state AND (OLD.state, NEW.state) NOT IN (
        ('proposed', 'designated'), ('proposed', 'returned'), ('proposed', 'withdrawn'),
        ('designated', 'revoked'), ('designated', 'superseded')
    ) THEN
        refusal := 'the workflow has no such step';
    ELSIF NEW.state NOT IN (OLD.state, 'withdrawn') AND NOT EXISTS (
        SELECT FROM core_user WHERE id = coalesce(NEW.ended_by_id, NEW.decided_by_id) AND role = 'approver'
    ) THEN
        refusal := 'only an approver decides';
    ELSIF (OLD.state, NEW.state) = ('proposed', 'designated') THEN
        IF NOT EXISTS (
            SELECT FROM assessments_standing AS standing JOIN buildings_building AS building ON building.id = standing.building_id
            WHERE building.id = NEW.building_id AND standing.assessment_id = NEW.assessment_id AND standing.overall = 'pass'
                AND standing.building_version >= building.version
                AND standing.city_revision >= (SELECT coalesce(max(revision), 0) FROM core_citybasis)
        ) THEN
            refusal := 'approval needs a current, passing assessment';
        ELSIF NOT EXISTS (SELECT FROM designations_unlocking WHERE building_id = NEW.building_id) THEN
            refusal := 'approval needs the unlocking arrangements';
        ELSIF NOT EXISTS (
            SELECT FROM designations_paper WHERE building_id = NEW.building_id AND withdrawn_at IS NULL
                AND CASE NEW.basis WHEN 'agreement' THEN kind IN ('agreement', 'management_agreement') ELSE kind = 'consent' END
        ) AND NOT EXISTS (
            SELECT FROM buildings_building WHERE id = NEW.building_id AND city_managed AND NEW.basis = 'emergency_site'
        ) THEN
            refusal := 'approval needs the consent or the agreement';
        END IF;
    END IF;
    IF refusal IS NOT NULL THEN
        RAISE EXCEPTION 'designation % is refused: %', NEW.id, refusal USING ERRCODE = 'check_violation';
    END IF;
    IF TG_OP = 'UPDATE' THEN
        NEW.version := OLD.version + 1;
        NEW.changed_at := statement_timestamp();
    END IF;
    RETURN NEW;
END $$;
CREATE TRIGGER guard BEFORE INSERT OR UPDATE ON designations_designation
FOR EACH ROW EXECUTE FUNCTION takadai_guard_designation()
"""
FEED_OF_DESIGNATIONS = """
CREATE FUNCTION takadai_feed_designation() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO designations_feedentry (building_id, change)
    VALUES (NEW.building_id, CASE WHEN NEW.state = OLD.state THEN 'changed' ELSE NEW.state END);
    RETURN NULL;
END $$;
CREATE TRIGGER feed AFTER INSERT OR UPDATE ON designations_designation
FOR EACH ROW WHEN (NEW.state IN ('designated', 'revoked')) EXECUTE FUNCTION takadai_feed_designation()
"""
FEED_OF_BUILDINGS = """
CREATE FUNCTION takadai_feed_building() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO designations_feedentry (building_id, change)
    SELECT DISTINCT building_id, 'changed' FROM designations_designation
    WHERE state = 'designated' AND building_id IN (SELECT id FROM edited);
    RETURN NULL;
END $$;
CREATE TRIGGER feed AFTER UPDATE ON buildings_building REFERENCING NEW TABLE AS edited
FOR EACH STATEMENT EXECUTE FUNCTION takadai_feed_building()
"""


class Migration(migrations.Migration):
    dependencies = [("designations", "0001_workflow")]

    operations = [
        migrations.RunSQL(WORKFLOW, "DROP FUNCTION takadai_guard_designation CASCADE"),
        migrations.RunSQL(FEED_OF_DESIGNATIONS, "DROP FUNCTION takadai_feed_designation CASCADE"),
        migrations.RunSQL(FEED_OF_BUILDINGS, "DROP FUNCTION takadai_feed_building CASCADE"),
        append_only("designations_changereport"),
        never_deleted("designations_designation"),
        never_deleted("designations_paper"),
        never_deleted("designations_review"),
        never_deleted("designations_feedentry"),
    ]
