using System.Globalization;
using Punctual.Formats;

namespace Punctual.Tests;

/// <summary>A folder of small tables. In their texts, a bar ends a row.</summary>
internal sealed class PlantTables : IDisposable
{
    private readonly Sandbox sandbox = new();

    public PlantTables() => Directory.CreateDirectory(Folder);

    public string Folder => sandbox["tables"];

    public List<string> Notes { get; } = [];

    /// <summary>A path beside the folder.</summary>
    public string this[string name] => sandbox[name];

    public static DateTime Date(string text) => DateTime.Parse(text, CultureInfo.InvariantCulture);

    public PlantTables With(string table, string rows)
    {
        sandbox.Write($"tables/{table}.csv", rows.Replace('|', '\n') + "\n");
        return this;
    }

    public Problem Read() => ProblemFile.Read(Folder, new() { Note = Notes.Add });

    public string Refusal() => Assert.Throws<FileException>(Read).Message;

    public Run Solve(params string[] more) =>
        Sandbox.Command(["solve", Folder, "--threads", "1", "--work-limit", "5000", .. more]);

    public void AssertNote(string part) =>
        Assert.Contains(Notes, note => note.Contains(part, StringComparison.Ordinal));

    public void Dispose() => sandbox.Dispose();
}
