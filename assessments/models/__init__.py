from assessments.models.assessment import Assessment as Assessment
from assessments.models.assessment import EstimateConfirmation as EstimateConfirmation
from assessments.models.assessment import Standing as Standing
from assessments.models.submission import Assignment as Assignment
from assessments.models.submission import Review as Review
from assessments.models.submission import Submission as Submission
from assessments.models.submission import SubmissionFile as SubmissionFile
from assessments.models.submission import SubmissionState as SubmissionState
