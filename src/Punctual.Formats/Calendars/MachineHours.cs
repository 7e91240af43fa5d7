namespace Punctual.Formats;

/// <summary>Gives each machine and resource its hours: those of its own rows, its calendar or the plant.</summary>
internal sealed class MachineHours
{
    private const int PlantLevel = 0;
    private const int CalendarLevel = 1;
    private const int MachineLevel = 2;

    private readonly Workplaces machines;
    private readonly Crews crews;
    private readonly Reading reading;
    private readonly TimetableBuilder builder;
    private readonly List<CalendarRow> unnamed = [];
    private readonly OrderedDictionary<string, NamedRows> calendars = [];
    private readonly Dictionary<string, List<CalendarRow>> ownRows = [];
    private readonly Dictionary<string, NamedRows> assigned = [];
    private readonly Dictionary<string, Timetable> hours = [];
    private readonly Dictionary<TableRow, NamedRows> ofCrews = [];

    public MachineHours(List<CalendarRow> rows, Workplaces machines, Crews crews, Reading reading)
    {
        this.machines = machines;
        this.crews = crews;
        this.reading = reading;
        builder = new(reading);
        (TableRow Row, string Name)[] references = [.. References()];
        IEnumerable<string?> ofResources = crews
            .All.SelectMany(crew => crew.Rows)
            .Select(entry => entry.Row.Optional(Field.Calendar));
        HashSet<string> used =
        [
            .. references.Select(reference => reference.Name).Concat(ofResources).OfType<string>().Select(Header.Fold),
        ];
        rows.ForEach(row => File(row, used));
        AssignCrews(references);
        Assign(references);

        AreNamed = calendars.Count + ownRows.Count > 0;
        CalendarEntry[] plant = Entries(unnamed, PlantLevel);

        // Beside weekly calendars, the plant's dated shifts are exceptions for all. Alone, they list its working days.
        int listLevel = rows.Exists(GivesWeek) ? CalendarLevel : PlantLevel;
        Plant = Build(plant, listLevel, "the plant");
        foreach (NamedRows calendar in calendars.Values)
        {
            calendar.Entries = [.. plant.Where(entry => entry.IsDated), .. Entries(calendar.Rows, CalendarLevel)];
            calendar.Hours = Build(calendar.Entries, CalendarLevel, $"the calendar '{calendar.Name}'");
        }

        BuildOwn(plant, listLevel);
    }

    /// <summary>It serves whatever has no calendar.</summary>
    public Timetable Plant { get; }

    /// <summary>Whether any row names a calendar or a machine.</summary>
    public bool AreNamed { get; }

    private IEnumerable<NamedRows> InUse => assigned.Values.Union(ofCrews.Values);

    /// <summary>The hours of a machine, or of outside work.</summary>
    public Timetable Of(string machine) =>
        hours.GetValueOrDefault(machine) ?? assigned.GetValueOrDefault(machine)?.Hours ?? Plant;

    /// <summary>The hours of a row of the resources.</summary>
    public Timetable Of(TableRow resource) => ofCrews.GetValueOrDefault(resource)?.Hours ?? Plant;

    /// <summary>The hours of the calendar of this name, or null if there is none.</summary>
    public Timetable? Named(string calendar) => calendars.GetValueOrDefault(Header.Fold(calendar))?.Hours;

    /// <summary>Says who works how many hours.</summary>
    public void Describe()
    {
        string Summary(IGrouping<Timetable, string> same)
        {
            string machine = same.First();
            string source =
                hours.ContainsKey(machine) ? "their own rows"
                : assigned.TryGetValue(machine, out NamedRows? calendar) ? $"'{calendar.Name}'"
                : "no calendar of their own";
            return $"{Reading.List(same)} ({source}) {Week(same.Key)}";
        }

        string OfCrews(IGrouping<NamedRows?, string> same)
        {
            string source = same.Key is null ? "no calendar of their own" : $"'{same.Key.Name}'";
            return $"{Reading.List(same.Distinct())} ({source}) {Week(same.Key?.Hours ?? Plant)}";
        }

        reading.Note($"hours of work: {string.Join("; ", machines.Machines.GroupBy(Of).Take(20).Select(Summary))}");
        ILookup<NamedRows?, string> shifts = crews
            .All.SelectMany(crew => crew.Rows.Select(entry => (entry.Row, crew.Name)))
            .ToLookup(entry => ofCrews.GetValueOrDefault(entry.Row), entry => entry.Name);
        if (shifts.Count > 0)
            reading.Note($"hours of people and tools: {string.Join("; ", shifts.Take(20).Select(OfCrews))}");
        if (calendars.Values.Except(InUse).Select(calendar => calendar.Name).ToArray() is [_, ..] idle)
            reading.Note($"calendars that no machine has: {Reading.List(idle)}");
    }

    private static string Week(Timetable timetable) =>
        timetable.WorksAllWeek ? "round the clock" : $"{CalendarTables.Hours(timetable.WeekLength)} a week";

    private static bool IsAll(string name) => Header.Plain(name) is "all" or "*" or "any" or "0";

    private static bool GivesWeek(CalendarRow row) => row.Entries is [{ IsDated: false, Effect: Effect.Works }, ..];

    private IEnumerable<(TableRow Row, string Name)> References() =>
        machines
            .Tables.SelectMany(table => table.Rows.Select(row => new TableRow(table, row)))
            .Where(row => row.Optional(Field.Calendar) is not null)
            .Select(row => (row, row.Optional(Field.Calendar)!));

    private void File(CalendarRow row, HashSet<string> used)
    {
        TableRow owner = row.Owner;
        string? place = owner.Optional(Field.Machine) ?? owner.Optional(Field.Centre);
        string? listed = owner.Optional(Field.Calendar);
        if (place is not null && !IsAll(place))
        {
            foreach (string machine in machines.Named(owner.Table, owner.Row) ?? [])
                (ownRows.GetValueOrDefault(machine) ?? (ownRows[machine] = [])).Add(row);
        }
        else if (listed is null || (IsAll(listed) && !used.Contains(Header.Fold(listed))))
        {
            unnamed.Add(row);
        }
        else
        {
            foreach (string name in used.Contains(Header.Fold(listed)) ? [listed] : NameList.Split(listed))
            {
                calendars.TryAdd(Header.Fold(name), new(name));
                calendars[Header.Fold(name)].Rows.Add(row);
            }
        }
    }

    private NamedRows? Find(TableRow row, string name)
    {
        if (calendars.TryGetValue(Header.Fold(name), out NamedRows? calendar))
            return calendar;
        string hint = Spelling.Hint(name, calendars.Values.Select(one => one.Name));
        row.Fault(Field.Calendar, $"no row of the calendar names '{name}'{hint}");
        return null;
    }

    // A calendar may bear the name of its resource. Where no row has a name, that of the machines' is the plant's.
    private void AssignCrews((TableRow Row, string Name)[] references)
    {
        bool IsPlants(string name) =>
            calendars.Count == 0 && references.Any(reference => Header.Fold(reference.Name) == Header.Fold(name));
        foreach (Crew crew in crews.All)
        {
            foreach ((TableRow row, int _) in crew.Rows)
            {
                NamedRows? calendar =
                    row.Optional(Field.Calendar) is not { } name ? calendars.GetValueOrDefault(Header.Fold(crew.Name))
                    : IsPlants(name) ? null
                    : Find(row, name);
                if (calendar is not null)
                    ofCrews[row] = calendar;
            }
        }
    }

    private void Assign((TableRow Row, string Name)[] references)
    {
        // Where the calendar's rows have no names, one name for all the machines can only be the plant's.
        bool isPlants =
            calendars.Count == 0
            && unnamed.Count > 0
            && references.DistinctBy(one => Header.Fold(one.Name)).Count() == 1
            && references.Length == machines.Tables.Sum(table => table.Rows.Count);
        foreach ((TableRow row, string name) in isPlants ? [] : references)
        {
            if (Find(row, name) is not { } calendar)
                continue;
            foreach (string machine in machines.Named(row.Table, row.Row) ?? [])
            {
                if (!assigned.TryAdd(machine, calendar) && assigned[machine] != calendar)
                    row.Fault(Field.Calendar, $"another row gives '{machine}' the calendar '{assigned[machine].Name}'");
            }
        }

        // A calendar may bear the name of its machine or work centre.
        foreach (NamedRows calendar in calendars.Values.Except(assigned.Values).ToArray())
        {
            foreach (string machine in machines.Find(calendar.Name, isCentre: false) ?? [])
                assigned.TryAdd(machine, calendar);
        }

        if (
            references.Length == 0
            && assigned.Count == 0
            && calendars.Values.Except(InUse).Any()
            && !unnamed.Exists(GivesWeek)
        )
        {
            TakeForPlant();
        }

        foreach (NamedRows stray in calendars.Values.Except(InUse))
            RefuseSlip(stray);
    }

    // A row under a misspelt name would be lost to its calendar. Crew A and Crew B are no slips.
    private void RefuseSlip(NamedRows stray)
    {
        IEnumerable<string> others = InUse.Select(one => one.Name).Distinct();
        string hint = Spelling.Hint(stray.Name, others.Where(name => !NameList.ShareStem([name, stray.Name])));
        if (hint.Length > 0)
            stray.Rows[0].Owner.Fault(Field.Calendar, $"no machine has the calendar '{stray.Name}'{hint}");
    }

    // No machine names a calendar, and the plant has none.
    private void TakeForPlant()
    {
        NamedRows[] spare = [.. calendars.Values.Except(InUse)];
        if (spare is [var only])
        {
            unnamed.AddRange(only.Rows);
            calendars.Remove(Header.Fold(only.Name));
            return;
        }

        TableRow first = spare[0].Rows[0].Owner;
        string names = Reading.List(spare.Select(calendar => calendar.Name));
        reading.Ask(
            first.FaultAt(
                Field.Calendar,
                $"no machine has any of the calendars {names}; give the machines a column 'Calendar'"
            ),
            Answer.IgnoreColumn(Role.Calendar, first.Table.Columns[Field.Calendar].Header.Text)
        );
    }

    // Machines with the same rows share their hours.
    private void BuildOwn(CalendarEntry[] plant, int listLevel)
    {
        var built = new List<(NamedRows? Calendar, List<CalendarRow> Rows, Timetable Hours)>();
        foreach ((string machine, List<CalendarRow> rows) in ownRows)
        {
            NamedRows? calendar = assigned.GetValueOrDefault(machine);
            Timetable? known = built.Find(one => one.Calendar == calendar && one.Rows.SequenceEqual(rows)).Hours;
            CalendarEntry[] entries = known is null
                ? [.. calendar?.Entries ?? plant, .. Entries(rows, MachineLevel)]
                : [];
            hours[machine] = known ?? Build(entries, calendar is null ? listLevel : CalendarLevel, $"'{machine}'");
            if (known is null)
                built.Add((calendar, rows, hours[machine]));
        }
    }

    private CalendarEntry[] Entries(List<CalendarRow> rows, int level) =>
        NightShifts.Joined(rows.SelectMany(row => row.Entries).Select(entry => entry with { Level = level }), reading);

    private Timetable Build(CalendarEntry[] entries, int listLevel, string owner)
    {
        Timetable timetable = builder.Build(entries, listLevel);
        if (timetable.WeekLength == 0)
            entries[^1].Source.Fault(Field.Days, $"{owner} is never open");
        return timetable;
    }

    private sealed class NamedRows(string name)
    {
        public string Name => name;

        public List<CalendarRow> Rows { get; } = [];

        public CalendarEntry[] Entries { get; set; } = [];

        public Timetable? Hours { get; set; }
    }
}
