namespace Punctual.Formats;

/// <summary>The hidden files that this process is writing, so that none is left when it is stopped.</summary>
internal static class Drafts
{
    private static readonly Lock Gate = new();
    private static readonly HashSet<string> Open = [];

    public static string NameBeside(string target) =>
        Path.Combine(Path.GetDirectoryName(target)!, $".punctual-{Path.GetRandomFileName()}");

    public static FileStream Create(string draft)
    {
        lock (Gate)
        {
            var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, 1 << 16);
            Open.Add(draft);
            return stream;
        }
    }

    public static void Publish(string draft, string target)
    {
        lock (Gate)
            File.Move(draft, target, overwrite: true);
    }

    public static void Discard(string draft)
    {
        lock (Gate)
        {
            if (Open.Remove(draft))
                File.Delete(draft);
        }
    }

    /// <summary>For a process that is about to end: deletes every draft, and holds up all writers for good.</summary>
    public static void Abandon()
    {
        Gate.Enter();
        foreach (string draft in Open.ToArray())
            Discard(draft);
    }
}
