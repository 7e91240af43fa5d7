namespace Punctual.Formats;

/// <summary>
/// The calendars of a plant's tables, and the time that its ticks count. On the clock, every closed hour is a break of
/// a machine. In working time, the hours in which no machine works are no ticks at all, and only the rest are breaks.
/// </summary>
internal sealed class CalendarTables
{
    public const string CostsCountKey = "costsCount";
    public const string SetupsInDowntimeKey = "setupsInDowntime";

    private readonly Workplaces machines;
    private readonly Crews crews;
    private readonly Reading reading;
    private readonly MachineHours hours;
    private readonly Timetable[] distinct;

    // The hours that ticks count.
    private readonly Timetable counted;
    private BreakList? breaks;

    public CalendarTables(Table[] tables, Workplaces machines, Crews crews, Reading reading)
    {
        this.machines = machines;
        this.crews = crews;
        this.reading = reading;
        WrittenOffsets.SettleZone(reading);
        Array.ForEach(tables, table => new CalendarColumns(table, machines, reading).Question());
        hours = new([.. tables.SelectMany(table => new CalendarRows(table, reading).Read())], machines, crews, reading);
        distinct = [.. machines.Machines.Select(hours.Of).DefaultIfEmpty(hours.Plant).Distinct()];

        Timetable working = hours.AreNamed
            ? Timetable.Union(hours.Plant.HasWeek ? [hours.Plant, .. distinct] : distinct)
            : hours.Plant;
        CountsClock = ChooseClock(working);
        counted = CountsClock ? new(null, []) : working;
        reading.WorkingSeconds = (counted.DayLength, Math.Max(1, counted.WeekLength));
        Days = new(hours, counted, machines, reading);
    }

    /// <summary>Whether waits and rates count clock time although machines close.</summary>
    public bool CountsClock { get; }

    public string TimeName => CountsClock ? "clock time" : "working time";

    public DayLengths Days { get; }

    private bool HasBreaks => CountsClock || hours.AreNamed;

    public static string Hours(decimal seconds) => $"{PlanUnits.Text(Math.Round(seconds / DaySpan.Hour, 2))} hours";

    /// <summary>The usual spelling of a value of one of the calendars' settings.</summary>
    public static string Choice(string key, string value) =>
        key == SetupsInDowntimeKey
            ? NameList.YesOrNo(value) switch
            {
                true => "yes",
                false => "no",
                null => value,
            }
            : Header.Of(value).Whole switch
            {
                "clock" or "clocktime" => "clock",
                "working" or "workingtime" => "working time",
                _ => value,
            };

    /// <summary>Whether a step may pause over closed hours. Any of its rows may say that it may not.</summary>
    public static bool MayPause(RouteStep step) => !step.Rows.Exists(ForbidsPause);

    /// <summary>The ticks of dated tables.</summary>
    /// <param name="start">The moment of tick 0.</param>
    /// <param name="jobs">They tell how far ahead the plan can reach.</param>
    /// <param name="durations">They tell how fine a tick must be.</param>
    /// <param name="arrivals">Work may wait for these deliveries.</param>
    public Timescale Scale(DateTime start, List<OrderEntry> jobs, decimal[] durations, IEnumerable<Moment> arrivals)
    {
        Timetable[] all =
        [
            .. distinct,
            .. crews.All.SelectMany(crew => crew.Rows).Select(entry => hours.Of(entry.Row)),
        ];
        bool repeatsBreaks = HasBreaks && all.Any(one => !one.WorksAllWeek);
        var calendar = new PlantCalendar(start)
        {
            TickSeconds = HasBreaks && all.Any(one => one.HasSeconds) ? 1 : 60,
            TimeZone = reading.Settings.TimeZone,
            ClockChangesUntil = repeatsBreaks
                ? PlanHorizon.LastClockDay(start, jobs, arrivals, hours, crews, reading.Settings.TimeZone)
                : null,
        };
        var scale = new Timescale(counted.Counted(calendar), durations, new() { Dates = reading.Settings.Dates });
        if (HasBreaks)
            breaks = new(scale.Calendar!, scale.Clock!);
        return scale;
    }

    /// <summary>With dates, <see cref="Scale"/> comes first.</summary>
    public OutsideWork Outside(Stop[] stops)
    {
        if (machines.Unlimited.Count > 0)
        {
            string places = Reading.List(machines.Machines.Where(machines.Unlimited.Contains));
            reading.Note($"outside work, for any number of orders at once and with no changeovers: {places}");
        }

        bool Closes(string place) => BreaksOf(place).Count > 0 || stops.Any(stop => stop.Machines.Contains(place));
        return new(machines, [.. machines.Unlimited.Where(Closes)]);
    }

    /// <summary>With dates, <see cref="Scale"/> comes first.</summary>
    public Machine WithHours(Machine machine) =>
        new(machine) { Breaks = BreaksOf(machine.Id), SetupsAvoidDowntime = KeepsSetupsOut(machine) };

    /// <summary>With dates, <see cref="Scale"/> comes first.</summary>
    public Resource[] Resources() => [.. crews.All.Select(crew => CrewHours.Of(crew, hours, breaks))];

    /// <summary>Says who works when, and which time the costs count.</summary>
    public void Describe()
    {
        if (hours.AreNamed)
            hours.Describe();
        else if (hours.Plant.HasWeek)
            reading.Note($"the plant works {Hours(hours.Plant.WeekLength)} a week");
        else
            reading.Note("there are no shifts, so the plant works round the clock");

        string flag = TableSettings.Flag(CostsCountKey);
        if (CountsClock)
        {
            reading.Note($"rates and waits count clock time, nights and weekends too; {flag} sets that");
        }
        else if (hours.AreNamed)
        {
            reading.Note($"rates and waits count the {Hours(counted.WeekLength)} a week in which any machine works");
        }
        else if (!counted.IsNonstop)
        {
            reading.Note(
                $"rates and waits count working time only, so more shifts make a delay dearer; "
                    + $"{flag} clock changes that"
            );
        }
    }

    private static bool ForbidsPause(TableRow row) =>
        row.Optional(Field.Pausable) is { } text && NameList.YesOrNo(text) == false;

    private IReadOnlyList<BreakPeriod> BreaksOf(string machine) => breaks?.Of(hours.Of(machine)) ?? [];

    private bool KeepsSetupsOut(Machine machine)
    {
        if (machine.Downtime.Count == 0 || !machine.Setups.Any(setup => setup.Time > 0))
            return false;
        string? choice = reading.Settings.Choice(SetupsInDowntimeKey);
        if (choice is null)
        {
            reading.Note(
                $"a changeover may run during downtime; {TableSettings.Flag(SetupsInDowntimeKey)} no keeps it out"
            );
        }

        return choice == "no";
    }

    // In working time a closing has no tick, so nothing could keep a step from running across it.
    private bool ChooseClock(Timetable working)
    {
        TableRow[] marked =
        [
            .. reading
                .Tables.Where(table => table.Has(Field.Pausable))
                .SelectMany(table => table.Rows.Select(row => new TableRow(table, row))),
        ];
        foreach (TableRow row in marked)
        {
            if (row.Optional(Field.Pausable) is { } text && NameList.YesOrNo(text) is null)
                row.Fault(Field.Pausable, $"expected yes, no or nothing, but found '{text}'");
        }

        string? choice = reading.Settings.Choice(CostsCountKey);
        if (choice == "clock" || (choice is null && hours.AreNamed))
            return reading.IsDated;
        if (working.IsNonstop || Array.FindIndex(marked, ForbidsPause) is not (>= 0 and var first))
            return false;
        if (choice is null)
            reading.Note("some steps may not pause, so time is counted on the clock");
        else
            marked[first].Fault(Field.Pausable, $"a step that may not pause needs {CostsCountKey} to be 'clock'");
        return choice is null;
    }
}
