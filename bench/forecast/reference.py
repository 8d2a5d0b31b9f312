"""Independent answers from statsmodels and SciPy. Reads a list of jobs as JSON, and prints a list of answers."""

import json
import sys
import time
import warnings

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import gammaln
from statsmodels.tsa.arima.model import ARIMA

warnings.simplefilter("ignore")


def arima(job, values):
    """The default fit, timed; and how much likelier our coefficients are, by statsmodels' own likelihood."""
    started = time.perf_counter()
    model = ARIMA(values, order=job["order"])
    result = model.fit(cov_type="none")
    seconds = time.perf_counter() - started
    ours = job["ours"]
    has_mean = job["order"][1] == 0
    parameters = [ours["mean"]] * has_mean + ours["ar"] + ours["ma"] + [ours["variance"]]
    forecast = result.get_forecast(job["steps"])
    return {
        "seconds": seconds,
        "coefficients": [*result.arparams, *result.maparams],
        "values": list(forecast.predicted_mean),
        "variances": list(forecast.var_pred_mean),
        "advantage": model.loglike(np.array(parameters)) - result.llf,
    }


def fractional(job, values):
    """ARFIMA(0,d,0) by exact likelihood about the sample mean, since statsmodels has no ARFIMA."""
    x = values - values.mean()

    def predict(d, steps):
        series = np.concatenate([x, np.zeros(steps)])
        weights, variance = np.zeros(0), np.exp(gammaln(1 - 2 * d) - 2 * gammaln(1 - d))
        errors, variances = [], []
        for t in range(len(series)):
            expected = weights @ series[:t][::-1]
            if t < len(x):
                errors.append(x[t] - expected)
                variances.append(variance)
            else:
                series[t] = expected
            partial = d / (t + 1 - d)
            weights, variance = np.append(weights - partial * weights[::-1], partial), variance * (1 - partial**2)
        noise = np.mean(np.square(errors) / variances)
        return np.log(noise) + np.mean(np.log(variances)), noise, series[len(x) :]

    d = minimize_scalar(lambda d: predict(d, 0)[0], bounds=(0, 0.499), method="bounded", options={"xatol": 1e-4}).x
    _, noise, ahead = predict(d, job["steps"])
    lags = np.arange(1, job["steps"])
    response = np.append(1, np.cumprod((lags - 1 + d) / lags))
    return {"d": d, "values": list(ahead + values.mean()), "variances": list(noise * np.cumsum(response**2))}


jobs = json.load(sys.stdin)
answers = [(arima if "order" in job else fractional)(job, np.array(job["values"], dtype=float)) for job in jobs]
json.dump(answers, sys.stdout)
