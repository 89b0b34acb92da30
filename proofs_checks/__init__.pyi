from .audits.programs import audit_evaluator as audit_evaluator
from .audits.programs import audit_solver as audit_solver
