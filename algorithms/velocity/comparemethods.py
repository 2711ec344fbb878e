"""All methods, ranked by cross-validation on the user's stations."""

from __future__ import annotations

from typing import Any

from ..framework import parameters as p
from ..framework.algorithm import Algorithm
from ..framework.job import Job
from ..framework.translation import tr
from .steps.parameters import fit_figures, fit_parameters, station_parameters

# The comparison sets these itself.
_VARIED = ("METHOD", "KERNEL", "SIGMA_KIND")


class CompareMethods(Algorithm):
    def displayName(self) -> str:
        return tr("Compare methods")

    def keywords(self) -> str:
        return tr("GNSS,GPS,velocity,cross-validation,accuracy,rank,method")

    def shortHelpString(self) -> str:
        return tr(
            "Withholds part of the stations in turn, predicts them with every method, and ranks "
            "the methods by the mean length of the horizontal error, in mm/yr. Collocation runs "
            "with each covariance function. It takes as long as some forty fits.\n\n"
            "Example: run it on your stations, then give the first row's method and kernel to "
            "'Velocity field'."
        )

    def declare(self) -> list[Any]:
        shared = [each for each in fit_parameters() if each.name() not in _VARIED]
        return [
            *station_parameters(),
            *shared,
            *p.advanced(
                p.number(
                    "FOLDS",
                    tr("Groups of stations"),
                    tr("Each group is withheld once. More groups take longer."),
                    5,
                    minimum=2,
                    maximum=100,
                    whole=True,
                ),
            ),
            p.vector_output(
                "OUTPUT", tr("Ranking"), tr("One row for each method, the best first."), p.TABLE
            ),
            p.report_output(tr("The ranking, with the distribution of each method's errors.")),
            *fit_figures(),
            p.figure("BEST_METHOD", tr("Number of the best method")),
            p.figure("BEST_ERROR", tr("Its mean horizontal error (mm/yr)")),
        ]

    def compute(self, job: Job) -> dict[str, Any]:
        from ...core.raster.ellipsoid import normals
        from ...core.velocity.comparison import compare_methods
        from ...core.velocity.faults.surface import FaultMap, WithFaults
        from ...core.velocity.merging import merge_stations
        from ...core.velocity.reduction import reduce_sites
        from ...core.velocity.region import Regions
        from ..layers.vector_writer import write_table
        from .steps.faults import read_faults
        from .steps.fit import keep_stations
        from .steps.method_ranking import candidates, ranking_table
        from .steps.reader import read_stations
        from .steps.report import write_comparison_report
        from .steps.up_settings import up_method

        progress, folds = job.progress, job.integer("FOLDS")
        layer = read_stations(job)
        regions = Regions(normals(layer.stations.lon, layer.stations.lat))
        stations = keep_stations(job, layer, regions.members[regions.main()]).stations
        sites = merge_stations(stations, job.optional_number("MERGE_DISTANCE"), progress)
        methods = candidates(job)
        reduction = reduce_sites(sites, progress)
        faults = FaultMap.around(
            reduction.frame.points, reduction.projection, read_faults(job).faults
        )
        if job.given("FAULTS") and not faults.faults:
            progress.warn("No fault lies near the stations, so none was used. Check their CRS.")
        pairs = {
            name: (WithFaults(each.method, faults), up_method(job, each.method))
            for name, each in methods.items()
        }
        scores = compare_methods(reduction, pairs, folds, job.flag("UNCERTAINTY"), progress)
        table = ranking_table(scores, methods)
        for name, error, note in zip(table["name"], table["mean_error"], table["note"]):
            if note:
                progress.warn("{method} did not run. {cause}", method=name, cause=note)
            else:
                progress.info("{method}: mean error {error:.3f} mm/yr.", method=name, error=error)
        write_table(job, "OUTPUT", table)
        job.outputs.style("OUTPUT", tr("Ranking"))
        if job.outputs.wanted("REPORT"):
            write_comparison_report(job, scores, table, folds)
        return {
            "STATION_COUNT": len(stations),
            "SITE_COUNT": len(sites.stations),
            "BEST_METHOD": table["method"][0],
            "BEST_ERROR": table["mean_error"][0],
        }
