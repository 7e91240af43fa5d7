namespace Punctual.Bench;

/// <summary>A set of public instances on the benchmark page.</summary>
/// <param name="Name">Of its files under results and records.</param>
/// <param name="Title">What it is.</param>
/// <param name="Folder">The one with its best.csv.</param>
/// <param name="Filter">A regular expression for its instances; null for all.</param>
/// <param name="Column">Of best.csv; null for the second.</param>
/// <param name="Seconds">The time limit.</param>
internal sealed record Family(
    string Name,
    string Title,
    string Folder,
    string? Filter = null,
    string? Column = null,
    double Seconds = 10
)
{
    public const string Survey = "^(ft10|la02|la19|la21|la24|la25|la27|la29|la36|la37|la38|la39|la40)$";

    /// <summary>Whether the costs to compare with are those of our own baseline, and far from the best.</summary>
    public bool HasBaseline { get; init; }

    public static Family[] All { get; } =
    [
        new("works-shifts", "Metal works with shifts, against our baseline", "works", "^shifts") { HasBaseline = true },
        new("works-full", "Metal works with every rule, against our baseline", "works", "^full") { HasBaseline = true },
        new("psplib", "Projects with resources (PSPLIB and RG300)", "psplib"),
        new("rcpsp-wet", "Projects with earliness and tardiness", "rcpsp-wet"),
        new("workers", "Makespan with alternatives and workers", "workers"),
        new("operators", "Makespan with fewer operators than machines", "operators"),
        new("no-wait", "Makespan without waits", "no-wait"),
        new("oven", "One batch machine", "oven"),
        new("baptiste-jit", "Due dates on every operation (Baptiste, Flamini and Sourd)", "baptiste-jit"),
        new("beck-refalo", "Due dates on jobs (Beck and Refalo)", "beck-refalo"),
        new("morton-pentico", "Releases (Morton and Pentico)", "morton-pentico"),
        new("plant", "Plants of 1,000 and 10,000 operations, against our baseline", "plant") { HasBaseline = true },
        new("survey", "Makespan: the 13 of Vaessens, Aarts and Lenstra", "jobshop", Survey),
        new("taillard-01-50", "Makespan: ta01 to ta50", "jobshop", "^ta([0-4].|50)$"),
        new("taillard-51-80", "Makespan: ta51 to ta80", "jobshop", "^ta(5[1-9]|[67].|80)$"),
        new("jobshop-large", "Makespan: up to 100,000 operations, 60 s", "jobshop-large", Seconds: 60),
        new("flexible", "Makespan with alternatives (Brandimarte)", "flexible"),
        new("twt-lawrence", "Weighted tardiness, f = 1.3 (Singer and Pinedo)", "twt-lawrence", @"-f1\.3$"),
        new("masclib", "One machine: MaScLib, all performed", "masclib", Column: "best_all_performed"),
        new(
            "masclib-rejection",
            "One machine: MaScLib with rejection",
            "masclib",
            Column: "best_rejection_no_earliness"
        ),
        new("cicirello-wtsds", "One machine with setups (Cicirello)", "cicirello-wtsds"),
        new("orlib-wt", "One machine: every fifth of wt100, 2 s", "orlib-wt", "^wt100-.*[16]$", Seconds: 2),
        new(
            "orlib-common-due-date",
            "One machine, common due date: the first of each size",
            "orlib-common-due-date",
            "-1-h"
        ),
    ];
}
