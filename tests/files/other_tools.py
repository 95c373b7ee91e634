"""What Optuna and pymoo themselves make, for tests that import it."""

import optuna
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.optimize import minimize
from pymoo.problems import get_problem

optuna.logging.set_verbosity(optuna.logging.ERROR)


def optuna_study(trials, storage=None, sampler=None, name="beam"):
    """Its best points, constraints aside, are all infeasible. Every eleventh trial fails."""

    def objective(trial):
        x, layers = trial.suggest_float("x", 0, 1), trial.suggest_int("layers", 1, 4)
        metal = trial.suggest_categorical("metal", ["tin", "zinc"])
        if metal == "zinc":
            trial.suggest_float("coat", 0, 1)
        if hasattr(trial, "set_constraint"):
            trial.set_constraint("thick", 1.5 - layers)
        else:  # where the samplers of Optuna 4 put it
            trial.storage.set_trial_system_attr(trial._trial_id, "constraints", [1.5 - layers])
        if trial.number % 11 == 10:
            raise optuna.TrialPruned
        return x + layers / 10, x**0.5 - layers / 5 + (metal == "tin") / 10

    study = optuna.create_study(
        directions=["minimize", "maximize"],
        sampler=sampler or optuna.samplers.NSGAIISampler(population_size=10, seed=1),
        storage=storage,
        study_name=name,
    )
    study.optimize(objective, trials)
    return study


def pymoo_result(problem="zdt1", algorithm=None, generations=8, seed=1):
    algorithm = algorithm or NSGA2(20)
    return minimize(
        get_problem(problem), algorithm, ("n_gen", generations), seed=seed, save_history=True
    )


def points(F):
    return sorted({tuple(map(float, row)) for row in F})
