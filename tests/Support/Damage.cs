namespace Punctual.Tests;

/// <summary>Small seeded changes to a schedule. Most break a rule, and some leave it valid.</summary>
internal static class Damage
{
    public static Schedule Of(Problem problem, Schedule schedule, Random random)
    {
        List<ScheduledOperation> rows = [.. schedule.Operations];
        for (int changes = random.Next(1, 3); changes > 0 && rows.Count > 0; changes--)
        {
            int k = random.Next(rows.Count);
            string job = rows[k].Job;
            switch (random.Next(30))
            {
                case 0:
                    rows.RemoveAt(k);
                    break;
                case 1:
                    rows.RemoveAll(row => row.Job == job);
                    break;
                case 2:
                    rows.Add(rows[k] with { Index = rows[k].Index + random.Next(2) });
                    break;
                default:
                    rows[k] = Change(problem, rows[k], rows[random.Next(rows.Count)], random);
                    break;
            }
        }

        return new(rows);
    }

    private static ScheduledOperation Change(
        Problem problem,
        ScheduledOperation row,
        ScheduledOperation other,
        Random random
    )
    {
        T Pick<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];
        string[] Staff(IEnumerable<Need> needs) => [.. needs.Select(need => Pick(need.AnyOf))];

        Operation? operation = problem.Jobs.First(job => job.Id == row.Job).Operations.ElementAtOrDefault(row.Index);
        if (operation is null)
            return row;
        Alternative way = Pick(operation.Alternatives);
        long shift = random.Next(1, 5) * (random.Next(2) == 0 ? -1 : 1);

        // The row with an end that suits its start, so that rules other than the duration get their turn.
        ScheduledOperation At(long start, ScheduledOperation moved)
        {
            Alternative? same = operation.Alternatives.FirstOrDefault(one => one.Machine == moved.Machine);
            WorkingTime hours = new WorkingTimes(problem).Of(moved.Machine, moved.Resources);
            return moved with { Start = start, End = hours.End(start, (same ?? way).Duration) ?? start };
        }

        IEnumerable<Need> setupNeeds = problem.Machines.FirstOrDefault(one => one.Id == row.Machine)?.SetupNeeds ?? [];
        string[] anyone = [.. problem.Resources.Select(resource => resource.Id), "nobody"];
        return random.Next(13) switch
        {
            0 => row with { Start = row.Start + shift },
            1 => row with { End = row.End + shift },
            2 => row with { Start = other.Start, End = other.End },
            3 => row with { Machine = other.Machine },
            4 => row with { Resources = [.. row.Resources.Skip(1), Pick(anyone)] },
            5 => row with { SetupStart = random.Next(4) == 0 ? null : (row.SetupStart ?? row.Start) + shift },
            6 => row with { SetupResources = random.Next(2) == 0 ? Staff(setupNeeds) : [Pick(anyone)] },
            7 or 8 => At(row.Start, row with { Machine = way.Machine, Resources = Staff(operation.NeedsOf(way)) }),
            9 => At(other.Start, row),
            _ => At(row.Start + shift, row),
        };
    }
}
