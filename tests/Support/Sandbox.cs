using Punctual.Cli;

namespace Punctual.Tests;

internal sealed record Run(int Status, string Out, string Error);

/// <summary>A temporary folder, and the command line run in this process.</summary>
internal sealed class Sandbox : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("punctual-");

    public string this[string name] => Path.Combine(folder.FullName, name);

    public IEnumerable<string> Names => folder.EnumerateFileSystemInfos().Select(entry => entry.Name).Order();

    public static string InRepository(string path)
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "Punctual.slnx")))
            root = root.Parent!;
        return Path.Combine(root.FullName, path);
    }

    public static Run Command(params string[] arguments)
    {
        using StringWriter output = new(),
            error = new();
        return new(App.Run(arguments, new(output, error)), output.ToString(), error.ToString());
    }

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    /// <summary>A copy of the example's tables, with some replaced or added.</summary>
    public string Furniture(params (string File, string Text)[] changes)
    {
        Directory.CreateDirectory(this["tables"]);
        foreach (string file in Directory.GetFiles(InRepository("examples/furniture")))
            File.Copy(file, this[$"tables/{Path.GetFileName(file)}"], overwrite: true);
        Array.ForEach(changes, change => Write($"tables/{change.File}", change.Text));
        return this["tables"];
    }

    public static string FurnitureText(string file) => File.ReadAllText(InRepository($"examples/furniture/{file}"));

    public void Dispose() => folder.Delete(recursive: true);
}
