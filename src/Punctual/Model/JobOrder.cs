namespace Punctual;

/// <summary>The precedence between a problem's jobs, by their numbers.</summary>
/// <param name="Before">By job: those that it waits for.</param>
/// <param name="Sorted">Every job after those that it waits for, and otherwise as listed.</param>
internal sealed record JobOrder(int[][] Before, int[] Sorted)
{
    /// <exception cref="InvalidProblemException">A job waits for an unknown one, or for itself.</exception>
    public static JobOrder Of(IReadOnlyList<Job> jobs)
    {
        var numbers = new Lazy<Dictionary<string, int>>(() =>
            jobs.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index, StringComparer.Ordinal)
        );
        int Find(string? id, int job) =>
            id is not null && numbers.Value.TryGetValue(id, out int number)
                ? number
                : throw new InvalidProblemException(
                    $"jobs[{job}].after",
                    $"unknown job '{id}'{Spelling.Hint(id ?? "", numbers.Value.Keys)} (job '{jobs[job].Id}')",
                    job
                );

        int[][] before =
        [
            .. jobs.Select(
                (job, j) => job.After.Count == 0 ? [] : job.After.Select(id => Find(id, j)).Distinct().ToArray()
            ),
        ];
        return new(before, Sort(before, jobs));
    }

    // Depth first, with a stack of our own: a chain may be as long as the problem.
    private static int[] Sort(int[][] before, IReadOnlyList<Job> jobs)
    {
        (List<int> sorted, List<int> path) = (new(before.Length), []);
        (int[] visited, bool[] isOnPath, bool[] isDone) = (
            new int[before.Length],
            new bool[before.Length],
            new bool[before.Length]
        );
        for (int root = 0; root < before.Length; root++)
        {
            for (path.Add(root); path.Count > 0; )
            {
                int job = path[^1];
                isOnPath[job] = visited[job] < before[job].Length;
                if (!isOnPath[job])
                {
                    if (!isDone[job])
                        sorted.Add(job);
                    isDone[job] = true;
                    path.RemoveAt(path.Count - 1);
                    continue;
                }

                int next = before[job][visited[job]++];
                if (isOnPath[next])
                {
                    string cycle = string.Join(
                        " after ",
                        path.Skip(path.IndexOf(next)).Append(next).Select(member => $"'{jobs[member].Id}'")
                    );
                    throw new InvalidProblemException(
                        $"jobs[{next}].after",
                        $"these jobs wait for each other in a cycle: {cycle}",
                        next
                    );
                }

                path.Add(next);
            }
        }

        return [.. sorted];
    }
}
