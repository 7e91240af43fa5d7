using System.Globalization;
using System.Text.RegularExpressions;

namespace Punctual.Formats;

/// <summary>The benchmark files for one machine: the OR-Library's two, and Cicirello's with setups.</summary>
internal static partial class OneMachineFormats
{
    private const int InstancesPerFile = 125;

    private static readonly string Machine = JobTable.MachineName(0);

    public static bool IsCicirello(TextLine[] lines) =>
        Array.Exists(lines, line => Is(line, "problem size:") || Is(line, "process times:"));

    public static bool IsCommonDueDate(TextLine[] lines) =>
        lines is [{ Count: 1, IsNumbers: true }, { Count: 1, IsNumbers: true }, { Count: 3 }, ..];

    public static bool IsWeightedTardiness(TextLine[] lines, string file) =>
        lines[0] is { Count: > 3, IsNumbers: true }
        && (
            SizeInName().IsMatch(Path.GetFileName(file)) || lines.Sum(line => line.Count) % (3 * InstancesPerFile) == 0
        );

    /// <summary>
    /// All durations, then all rates, then all due dates, for each instance. The file does not say how many jobs there
    /// are.
    /// </summary>
    public static Problem WeightedTardiness(TextLine[] lines, string file, ReadOptions options)
    {
        (TextLine Line, int Index)[] numbers =
        [
            .. lines.SelectMany(line => Enumerable.Range(0, line.Count).Select(i => (line, i))),
        ];
        Match named = SizeInName().Match(Path.GetFileName(file));
        int n = named.Success
            ? int.Parse(named.Groups[1].Value, CultureInfo.InvariantCulture)
            : numbers.Length / (numbers.Length % (3 * InstancesPerFile) == 0 ? 3 * InstancesPerFile : 3);
        if (n == 0 || numbers.Length % (3 * n) != 0)
        {
            throw lines[^1]
                .Fault(
                    $"the file holds {numbers.Length} numbers, which are no whole instances of "
                        + $"{(named.Success ? $"{n} jobs" : "three numbers a job")}; is it cut off?"
                );
        }

        if (!named.Success)
        {
            options.Note?.Invoke(
                $"{file} was read as {numbers.Length / 3 / n} × {n} jobs; "
                    + $"a name such as wt{n}.txt gives the number of jobs"
            );
        }

        int first =
            3
            * n
            * Instances.Pick(
                file,
                [.. Enumerable.Range(1, numbers.Length / 3 / n).Select(k => $"{k}")],
                options.Instance
            );
        long Read(int k, string what) => numbers[first + k].Line.Whole(numbers[first + k].Index, what);
        Job[] jobs =
        [
            .. Enumerable
                .Range(0, n)
                .Select(j => new Job(JobTable.JobName(j), [new(Machine, Read(j, "a duration"))])
                {
                    Tardiness = Read(n + j, "a rate"),
                    Due = Read((2 * n) + j, "a due date"),
                }),
        ];
        return JobTable.Build([0], jobs, null, [.. numbers.Skip(first).Take(n).Select(number => number.Line)]);
    }

    /// <summary>
    /// The number of instances; for each, the number of jobs and a line for each. The due date is a share h of all
    /// work, given with the instance.
    /// </summary>
    public static Problem CommonDueDate(TextLine[] lines, string file, string? wanted)
    {
        lines[0].RequireCount(1, "the number of instances");
        var instances = new List<ArraySegment<TextLine>>();
        int next = 1;
        for (
            int count = lines[0].Between(0, "the number of instances", 1, JobTable.MaxCount);
            instances.Count < count;
            next += 1 + instances[^1].Count
        )
        {
            lines.ElementAtOrDefault(next)?.RequireCount(1, "the number of jobs");
            if (
                next == lines.Length
                || lines[next].Between(0, "the number of jobs", 1, JobTable.MaxCount) is var n
                    && next + n >= lines.Length
            )
            {
                throw lines[^1]
                    .Fault($"the file ends within instance {instances.Count + 1} of {count}; is it cut off?");
            }

            instances.Add(new(lines, next + 1, n));
        }

        if (next < lines.Length)
        {
            throw lines[next]
                .Fault($"more follows the {instances.Count} instances that line {lines[0].Number} announces");
        }

        if (
            wanted?.Split("-h") is not [var number, var share]
            || !decimal.TryParse(share, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal h)
            || h > 1000
        )
        {
            throw new FileException(
                file,
                null,
                $"the file holds {instances.Count} instances without due dates; pick one with --instance, "
                    + "such as 1-h0.4 for the first with a due date at 0.4 of all work"
            );
        }

        TextLine[] rows = [.. instances[Instances.Pick(file, [.. instances.Select((_, k) => $"{k + 1}")], number)]];
        Array.ForEach(rows, row => row.RequireCount(3, "duration, earliness and tardiness"));
        long due = long.CreateSaturating(h * rows.Sum(row => (decimal)row.Whole(0, "a duration")));
        Job[] jobs =
        [
            .. rows.Select(
                (row, j) =>
                    new Job(JobTable.JobName(j), [new(Machine, row.Whole(0, "a duration"))])
                    {
                        Due = due,
                        Earliness = row.Decimal(1, "a rate"),
                        Tardiness = row.Decimal(2, "a rate"),
                    }
            ),
        ];
        return JobTable.Build([0], jobs, null, rows);
    }

    /// <summary>Labelled sections. Each job is a family of its own, named by its number in the file.</summary>
    public static Problem Cicirello(TextLine[] lines)
    {
        if (!Array.Exists(lines, line => Is(line, "end problem specification")))
            throw lines[^1].Fault("the file ends before 'End Problem Specification'; is it cut off?");
        TextLine[] Section(string title, int width, int? length)
        {
            int start = Array.FindIndex(lines, line => Is(line, title));
            TextLine[] rows =
                start < 0
                    ? throw lines[^1].Fault($"the section '{title}' is missing")
                    : [.. lines.Skip(start + 1).TakeWhile(line => !char.IsLetter(line.Words[0][0]))];
            Array.ForEach(rows, row => row.RequireCount(width, title.TrimEnd(':')));
            return rows.Length > 0 && rows.Length == (length ?? rows.Length)
                ? rows
                : throw lines[start].Fault($"'{title}' has {rows.Length} lines, but needs {length ?? 1}");
        }

        int? size = Array.Find(lines, line => Is(line, "problem size:")) is { Count: 3 } stated
            ? stated.Between(2, "the number of jobs", 1, JobTable.MaxCount)
            : null;
        TextLine[] times = Section("Process Times:", 1, size),
            rates = Section("Weights:", 1, times.Length),
            dates = Section("Duedates:", 1, times.Length),
            changes = Section("Setup Times:", 3, null);
        Setup[] setups =
        [
            .. changes.Select(row => new Setup(
                $"{row.Between(0, "a job", -1, times.Length - 1)}",
                $"{row.Between(1, "a job", 0, times.Length - 1)}"
            )
            {
                Time = row.Whole(2, "a setup time"),
            }),
        ];
        Job[] jobs =
        [
            .. times.Select(
                (row, j) =>
                    new Job(JobTable.JobName(j), [new(Machine, row.Whole(0, "a duration")) { Family = $"{j}" }])
                    {
                        Tardiness = rates[j].Decimal(0, "a rate"),
                        Due = dates[j].Whole(0, "a due date"),
                    }
            ),
        ];
        return JobTable.Build([new Machine(Machine) { InitialFamily = "-1", Setups = setups }], jobs, null, fault =>
            fault.JobIndex >= 0 ? times[fault.JobIndex] : changes[0]
        );
    }

    private static bool Is(TextLine line, string title) =>
        string.Join(' ', line.Words).StartsWith(title, StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex(@"^wt([0-9]{1,6})\b", RegexOptions.IgnoreCase)]
    private static partial Regex SizeInName();
}
