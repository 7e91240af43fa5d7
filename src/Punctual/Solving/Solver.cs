using Punctual.Construction;
using Punctual.Methods;
using Punctual.Runtime;
using Punctual.Shops;
using Punctual.Solving;
using Punctual.Solving.Conflicts;

namespace Punctual;

/// <summary>Finds cheap schedules. It keeps no state, so any number of calls may run at once.</summary>
public sealed class Solver
{
    // What building and checking the result takes.
    private const double SecondsPerOperation = 3e-6;
    private const double SecondsPerStaffedOperation = 15e-6;

    private readonly Method[] methods;
    private readonly SolverExtension[] extensions = [];

    /// <summary>Creates a solver with the methods of this library, and those of any extensions.</summary>
    public Solver(params IEnumerable<SolverExtension> extensions)
        : this(extensions.ToArray()) { }

    private Solver(SolverExtension[] extensions)
        : this(Catalogue.With(extensions)) => this.extensions = extensions;

    internal Solver(Method[] methods)
    {
        this.methods = methods;
        Methods = Array.AsReadOnly(Array.ConvertAll(methods, method => method.Description));
    }

    /// <summary>The methods that <see cref="SolverOptions.Method"/> may name.</summary>
    public IReadOnlyList<MethodDescription> Methods { get; }

    /// <summary>
    /// Searches until a limit is reached or the answer is proved. The schedule has passed the <see cref="Checker"/>.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="options">By default, <c>auto</c> for 10 seconds on all cores.</param>
    /// <param name="progress">Called on the calling thread, about 20 times a second and once at the end.</param>
    /// <param name="cancellationToken">
    /// Ends the search early. The best schedule so far is returned, and nothing is thrown.
    /// </param>
    /// <exception cref="InvalidOptionsException">
    /// An option is wrong, or the method does not fit the problem.
    /// </exception>
    public SolveResult Solve(
        Problem problem,
        SolverOptions? options = null,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        options ??= new();
        options.Validate();
        if (problem.Past is not null)
            return ResumedSearch.Solve(this, problem, options, progress, cancellationToken);
        Budget budget = options.NewBudget();
        budget.Reserve(problem.OperationCount * SecondsPerOperation);
        Method method = Find(options.Method);
        var settings = new Settings(method.Description, options.MethodOptions);
        if (options.Diagnoses && Obstacles.In(problem, options.Origins) is { Count: > 0 } obstacles)
        {
            var only = new SolveProgress(budget.Elapsed, budget.Fraction(0), cost: null, lowerBound: null);
            progress?.Report(only);
            return Explain(Outcome.Obstructed(only), obstacles);
        }

        var compiler = new ShopCompiler(problem);
        Shop shop = compiler.Shop;
        if (method.Refusal(shop) is { } reason)
            throw new InvalidOptionsException($"method '{options.Method}' does not fit this problem: {reason}");

        if (shop.Has(ShopRules.Floor))
            budget.Reserve(problem.OperationCount * SecondsPerStaffedOperation);
        using var search = new Search(shop, budget, options.Threads, cancellationToken)
        {
            Name = options.Method,
            Source = compiler,
        };
        var history = new List<SolveProgress>();
        void Report()
        {
            SearchState state = search.SearchState;
            var report = new SolveProgress(
                budget.Elapsed,
                budget.Fraction(search.Work / options.Threads),
                state.Best is null ? null : compiler.Money(state.Cost),
                Outcome.Bound(compiler, state)
            );
            if (
                history is [.., var before, var last]
                && (before.Cost, before.LowerBound) == (last.Cost, last.LowerBound)
            )
            {
                history.RemoveAt(history.Count - 1);
            }

            history.Add(report);
            progress?.Report(report);
            if (report.Cost is not null && !search.Halted.IsCancellationRequested)
            {
                options.Interim?.Invoke(report, () =>
                    Outcome.Of(problem, compiler, search, options.Origins, [.. history])
                );
            }
        }

        SearchState earlier = SearchState.Nothing;
        if (options.Start is { } start && shop is { RoutesFit: true, Count: > 0 })
            earlier = search.Share(SearchKind.EarlierPlan, WarmStart.From(problem, compiler, start));
        if (!search.Share(SearchKind.Relaxations, FirstSight.Of(shop)).IsClosed)
            search.Run(method.Prepare(shop, settings), options.Seed, Report);
        if (shop.Has(ShopRules.Floor) && search.SearchState.Best is { } best && best != earlier.Best)
            search.Replace(Advancement.Of(shop, best));
        Report();
        SolveResult result = Outcome.Of(problem, compiler, search, options.Origins, history.AsReadOnly());
        return options.Diagnoses && result.Status == ScheduleStatus.Infeasible ? Explain(result, []) : result;

        // In the time that is left, or with one more thread's share of the work.
        SolveResult Explain(SolveResult proof, List<Obstacle> known)
        {
            Prover prover = NewProver(budget, cancellationToken);
            DeadlineConflict conflict = new Diagnosis(new(problem, options.Origins), prover).Explain(known);
            return Outcome.Explained(proof, conflict, prover.Work, budget.Elapsed);
        }
    }

    internal Prover NewProver(Budget budget, CancellationToken stop) => new(new(), extensions, budget, stop);

    /// <exception cref="InvalidOptionsException">There is no such method.</exception>
    internal Method Find(string name)
    {
        string[] names = [.. Methods.Select(method => method.Name)];
        return Array.Find(methods, method => method.Description.Name == name)
            ?? throw new InvalidOptionsException(
                $"unknown method '{name}'"
                    + (
                        Spelling.Hint(name, names) is { Length: > 0 } hint
                            ? hint
                            : $"; the methods are {string.Join(", ", names)}"
                    )
            );
    }
}
