from assessments.models.assessment import Assessment as Assessment
from assessments.models.assessment import EstimateConfirmation as EstimateConfirmation
from assessments.models.assessment import Standing as Standing
