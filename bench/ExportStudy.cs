using System.Diagnostics;
using System.Globalization;
using Punctual.Formats;

namespace Punctual.Bench;

/// <summary>Times the reading of a joined export, each size in a process of its own.</summary>
internal static class ExportStudy
{
    private const int StepsInOrder = 10;
    private const int Machines = 100;

    private const string Mapping = """
        {
          "version": 2,
          "tables": {
            "orders": { "reshape": [{ "filter": "Status <> 'closed'" }] },
            "routings": {
              "sheet": "times",
              "reshape": [
                { "join": "places", "on": ["Order", "Step"] },
                { "lookup": "codes", "on": "Code" },
                { "compute": { "Time per unit (min)": "Strokes / 12" } }
              ]
            }
          }
        }
        """;

    /// <summary>Prints the median run of each size.</summary>
    public static void Run(int[] sizes, int runs)
    {
        foreach (int operations in sizes)
        {
            DirectoryInfo folder = Directory.CreateTempSubdirectory("punctual-export-");
            try
            {
                Write(folder.FullName, operations);
                string[] lines = [.. Enumerable.Range(0, runs).Select(_ => InNewProcess(folder.FullName))];
                Console.WriteLine(
                    lines
                        .OrderBy(line => double.Parse(line.Split(' ')[0], CultureInfo.InvariantCulture))
                        .ElementAt(runs / 2)
                );
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        }
    }

    /// <summary>Prints the seconds, with compiling, and the most memory that this process has held.</summary>
    public static void Read(string path)
    {
        var clock = Stopwatch.StartNew();
        int operations = ProblemFile.Read(path).Jobs.Sum(job => job.Operations.Count);
        using var self = Process.GetCurrentProcess();
        Console.WriteLine(
            $"{clock.Elapsed.TotalSeconds:0.00} s and {self.PeakWorkingSet64 >> 20} MB for {operations:N0} operations"
        );
    }

    private static string InNewProcess(string folder)
    {
        var start = new ProcessStartInfo(Environment.ProcessPath!, ["exports", "--read", folder])
        {
            RedirectStandardOutput = true,
        };
        using Process process = Process.Start(start)!;
        string line = process.StandardOutput.ReadToEnd().Trim();
        process.WaitForExit();
        return process.ExitCode == 0 ? line : throw new InvalidOperationException("the export was not read");
    }

    private static void Write(string folder, int operations)
    {
        var random = new Random(0);
        void Table(string name, string heading, int rows, Func<int, string> row) =>
            File.WriteAllLines(Path.Combine(folder, name), Enumerable.Range(0, rows).Select(row).Prepend(heading));
        string Step(int k) => $"WO-{k / StepsInOrder},{10 * (1 + (k % StepsInOrder))}";
        int[] shuffled = [.. Enumerable.Range(0, operations)];
        random.Shuffle(shuffled);

        var start = new DateTime(2027, 3, 1);
        int orders = operations / StepsInOrder;
        Table("orders.csv", "Order,Status,Quantity,Release,Due,Priority", orders, k =>
            $"WO-{k},open,{random.Next(1, 50)},{start:yyyy-MM-dd},"
            + $"{start.AddHours(24 + (k / 10)):yyyy-MM-dd HH:mm},{1 + (k % 3)}"
        );
        Table("times.csv", "Order,Step,Fixed time (min),Strokes", operations, k =>
            $"{Step(k)},{random.Next(20)},{random.Next(1, 24)}"
        );
        Table("places.csv", "Order,Step,Code", operations, k => $"{Step(shuffled[k])},C{random.Next(Machines)}");
        Table("codes.csv", "Code,Machine", Machines, k => $"C{k},Machine {k}");
        File.WriteAllText(Path.Combine(folder, "mapping.json"), Mapping);
    }
}
