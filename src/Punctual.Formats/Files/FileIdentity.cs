namespace Punctual.Formats;

/// <summary>Tells whether two paths lead to one file: through links, mounts, or another letter case.</summary>
internal static class FileIdentity
{
    private const int MostLinks = 40;

    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    /// <summary>Neither needs to exist. Only the first is ever locked, and for a moment.</summary>
    public static bool AreSame(string first, string second)
    {
        try
        {
            var one = new FileInfo(RealPath(first));
            var other = new FileInfo(RealPath(second));
            if (one.FullName == other.FullName)
                return true;
            bool differInCase = one.FullName.Equals(other.FullName, StringComparison.OrdinalIgnoreCase);
            if (!one.Exists || !other.Exists)
                return differInCase && one.Exists == other.Exists && !OperatingSystem.IsLinux();
            return one.Length == other.Length
                && one.LastWriteTimeUtc == other.LastWriteTimeUtc
                && (ShareLock(one, other) ?? differInCase);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // Such a path can be neither read nor written, which is reported there.
            return false;
        }
    }

    /// <summary>The full path, with every symbolic link in it followed.</summary>
    /// <exception cref="IOException">The links form a loop.</exception>
    public static string RealPath(string path)
    {
        int links = 0;
        string Follow(string folder, string rest)
        {
            if (Path.GetPathRoot(rest) is { Length: > 0 } root)
                return Follow(root, rest[root.Length..].TrimStart(Separators));
            foreach (string name in rest.Split(Separators, StringSplitOptions.RemoveEmptyEntries))
            {
                string next = Path.GetFullPath(Path.Combine(folder, name));
                string? target = new FileInfo(next).LinkTarget;
                if (target is not null && ++links > MostLinks)
                    throw new IOException("its symbolic links form a loop");
                folder = target is null ? next : Follow(folder, target);
            }

            return folder;
        }

        return Follow("", Path.GetFullPath(path));
    }

    // .NET gives no inode numbers, but a lock belongs to the file and not to its name. Null if locks tell nothing.
    private static bool? ShareLock(FileInfo one, FileInfo other)
    {
        if (!CanOpen(other))
            return null;
        try
        {
            using FileStream locked = one.Open(FileMode.Open, FileAccess.Read, FileShare.None);
            return CanOpen(one) ? null : !CanOpen(other);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static bool CanOpen(FileInfo file)
    {
        try
        {
            file.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite).Dispose();
            return true;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
