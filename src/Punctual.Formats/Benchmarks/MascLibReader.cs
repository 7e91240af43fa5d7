namespace Punctual.Formats;

/// <summary>ILOG's MaScLib files with machines of capacity 1. Each activity is a job of one operation.</summary>
internal sealed class MascLibReader(MascLibTables tables, bool rejection, bool earliness)
{
    private readonly ILookup<string, MascLibRow> modes = tables["MODE"].ToLookup(row => row.Required("ACTIVITY_ID"));
    private readonly ILookup<string, MascLibRow> dueDates = tables["DUE_DATE"]
        .ToLookup(row => row.Required("ACTIVITY_ID"));
    private readonly long start = tables["MODEL"].Max(row => row.Whole("START_MIN")) ?? 0;

    public static string[] Formats => ["masclib", "masclib-rejection", "masclib-rejection-no-earliness"];

    public static bool Fits(string text) =>
        text.AsSpan(0, Math.Min(text.Length, 200)).Contains("ILOG_CSV_FORMAT", StringComparison.OrdinalIgnoreCase);

    public static Problem Read(string text, string file, ReadOptions options)
    {
        Instances.RequireSingle(file, options.Instance);
        var tables = new MascLibTables(text, file);
        if (tables["ACTIVITY"].Count == 0)
            throw new FileException(file, null, "there is no ACTIVITY row; is the file cut off?");
        if (options.Format is null && tables["ACTIVITY"].Exists(MayBeLeftOut))
        {
            options.Note?.Invoke(
                $"{file}: every activity is performed; "
                    + "--format masclib-rejection lets them be left out at their UNPERFORMED_COST"
            );
        }

        return new MascLibReader(
            tables,
            rejection: Array.IndexOf(Formats, options.Format) > 0,
            earliness: options.Format != Formats[^1]
        ).Read();
    }

    private static bool MayBeLeftOut(MascLibRow activity) =>
        activity.Text("PERFORMED_STATUS")?.ToUpperInvariant() switch
        {
            null or "PERFORMED" => false,
            "PERFORMEDORUNPERFORMED" => true,
            _ => throw activity.Fault("only Performed and PerformedOrUnperformed are supported", "PERFORMED_STATUS"),
        };

    private static (long Release, long? Deadline, decimal Price) Terms(MascLibRow mode)
    {
        long duration = mode.Whole("PROCESSING_TIME") ?? throw mode.Fault("this cell is missing", "PROCESSING_TIME");
        return (
            Math.Max(mode.Whole("START_MIN") ?? 0, (mode.Whole("END_MIN") - duration) ?? 0),
            ((long?[])[mode.Whole("END_MAX"), mode.Whole("START_MAX") + duration]).Min(),
            mode.Number("UNPERFORMED_COST") ?? 0
        );
    }

    private Problem Read()
    {
        HashSet<string> activities = [.. tables["ACTIVITY"].Select(row => row.Required("ACTIVITY_ID"))];
        if (modes.Concat(dueDates).FirstOrDefault(rows => !activities.Contains(rows.Key)) is { } stray)
            throw stray.First().Fault($"there is no activity {stray.Key}", "ACTIVITY_ID");
        try
        {
            return new(tables["RESOURCE"].Select(Machine), tables["ACTIVITY"].Select(Job));
        }
        catch (InvalidProblemException fault)
        {
            throw (fault.JobIndex >= 0 ? tables["ACTIVITY"][fault.JobIndex] : tables["RESOURCE"][0]).Fault(
                fault.Reason
            );
        }
    }

    private Machine Machine(MascLibRow row)
    {
        row.Expect("CAPACITY", 1);
        return new("M" + row.Required("RESOURCE_ID"))
        {
            InitialFamily = row.Text("INITIAL_SETUP_STATE"),
            Downtime = row.Whole("START_MIN") is > 0 and var open ? [new(0, open)] : [],
            Setups =
            [
                .. tables["SETUP_MATRIX"]
                    .Where(cell => cell.Required("SETUP_MATRIX_ID") == row.Text("SETUP_MATRIX_ID"))
                    .Select(cell => new Setup(cell.Required("FROM_STATE"), cell.Required("TO_STATE"))
                    {
                        Time = cell.Whole("SETUP_TIME") ?? 0,
                        Cost = cell.Number("SETUP_COST") ?? 0,
                    }),
            ],
        };
    }

    private Job Job(MascLibRow activity)
    {
        string id = activity.Required("ACTIVITY_ID");
        MascLibRow[] ways = modes.Contains(id)
            ? [.. modes[id]]
            : throw activity.Fault($"activity {id} has no MODE row; is the file cut off?");
        foreach (MascLibRow way in ways)
        {
            way.Expect("REQUIRED_CAPACITY", 1);
            way.Expect("UNPERFORMED_SETUP_TIME", 0);
            way.Expect("UNPERFORMED_SETUP_COST", 0);
            if (Terms(way) != Terms(ways[0]))
            {
                throw way.Fault(
                    $"the modes of activity {id} differ in their time windows or UNPERFORMED_COST, "
                        + "which is not supported"
                );
            }
        }

        MascLibRow? due = dueDates[id].Skip(1).FirstOrDefault() is { } second
            ? throw second.Fault($"activity {id} has a second due date, which is not supported")
            : dueDates[id].FirstOrDefault();
        if (due?.Text("TYPE") is { } type && !type.Equals("End", StringComparison.OrdinalIgnoreCase))
            throw due.Fault($"only End is supported here, not {type}", "TYPE");

        (long release, long? deadline, decimal price) = Terms(ways[0]);
        var operation = new Operation(
            ways.Select(way => new Alternative("M" + way.Required("RESOURCE_ID"), way.Whole("PROCESSING_TIME")!.Value)
            {
                Cost = way.Number("MODE_COST") ?? 0,
            })
        );
        return new("A" + id, [operation with { Family = activity.Text("SETUP_STATE") }])
        {
            Release = Math.Max(start, release),
            Deadline = deadline,
            Due = due?.Whole("DUE_TIME"),
            Earliness = (earliness ? due?.Number("EARLINESS_VARIABLE_COST") : 0) ?? 0,
            Tardiness = due?.Number("TARDINESS_VARIABLE_COST") ?? 0,
            RejectionCost = MayBeLeftOut(activity) && rejection ? price : null,
        };
    }
}
