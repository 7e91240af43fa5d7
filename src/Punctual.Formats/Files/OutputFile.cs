namespace Punctual.Formats;

/// <summary>Writes beside the target and then renames, so that no failure damages an existing file.</summary>
internal static class OutputFile
{
    /// <summary>Refuses a path of another extension, or one that cannot be written. Leaves nothing behind.</summary>
    public static void Check(string path, string content, params string[] extensions)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (!Array.Exists(extensions, extension => InputFile.HasExtension(path, extension)))
        {
            string given = Path.GetExtension(path) is { Length: > 0 } extension
                ? $"as {extension}"
                : "to a name without an extension";
            throw new FileException(
                path,
                null,
                $"{content} cannot be written {given}; use {string.Join(" or ", extensions)}"
            );
        }

        if (Directory.Exists(path))
            throw new FileException(path, null, "this is a folder");
        Through(path, (draft, target) =>
        {
            Drafts.Create(draft).Dispose();
            if (File.Exists(target))
                File.Open(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
        });
    }

    public static void Replace(string path, Action<Stream> write) => Through(path, (draft, target) =>
        {
            using (FileStream stream = Drafts.Create(draft))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                    File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            Drafts.Publish(draft, target);
        });

    private static void Through(string path, Action<string, string> use)
    {
        string? draft = null;
        try
        {
            string target = FileIdentity.RealPath(path);
            draft = Drafts.NameBeside(target);
            use(draft, target);
        }
        catch (Exception fault) when (fault is (IOException and not FileException) or UnauthorizedAccessException)
        {
            throw new FileException(
                path,
                null,
                "cannot be written: "
                    + fault switch
                    {
                        DirectoryNotFoundException => "its folder does not exist",
                        UnauthorizedAccessException => "no permission",
                        _ => draft is null
                            ? fault.Message
                            : fault.Message.Replace(draft, path, StringComparison.Ordinal),
                    }
            );
        }
        finally
        {
            if (draft is not null)
                Drafts.Discard(draft);
        }
    }
}
