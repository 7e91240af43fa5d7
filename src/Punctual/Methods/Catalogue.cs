namespace Punctual.Methods;

internal static class Catalogue
{
    /// <summary>All methods, in the order in which they are listed.</summary>
    public static Method[] With(SolverExtension[] extensions) =>
        [
            new AutoMethod(extensions),
            new DispatchMethod(),
            new DescentMethod(),
            new DynasearchMethod(),
            new HlsMethod(),
            new AnnealingMethod(),
            new ThresholdMethod(),
            new TabuMethod(),
            new GeneticMethod(),
            new ProblemSpaceMethod(),
            new ShiftingBottleneckMethod(),
            new ShuffleMethod(),
            new SlnsMethod(),
            new ConstraintSearchMethod(),
            new ClauseSearchMethod(),
            new ProbePlusMethod(),
            new CrsMethod(),
            .. extensions.SelectMany(extension => extension.Methods),
        ];
}
