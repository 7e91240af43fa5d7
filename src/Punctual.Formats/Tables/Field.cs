namespace Punctual.Formats;

/// <summary>What a column's cells hold.</summary>
internal enum Content
{
    Name,
    Number,

    /// <summary>A length of time.</summary>
    Length,

    /// <summary>Money for a length of time.</summary>
    Rate,

    /// <summary>A date, or a time from the plan's start.</summary>
    Moment,

    /// <summary>It would change the plan, and Punctual cannot honour it.</summary>
    Refused,
}

/// <summary>Something that a column may mean.</summary>
/// <param name="Name">As a mapping file names it.</param>
/// <param name="Content">What its cells hold.</param>
/// <param name="Usual">The keys of its usual headings, likeliest first.</param>
internal sealed record Field(string Name, Content Content, string[] Usual)
{
    private const string Machines =
        "machine machines machineid machinename machineno resource resourceid resourcename workstation station equipment maschine arbeitsplatz ressource maquina";

    public static readonly Field Order = Of(
        "order",
        Content.Name,
        "order orderid orderno ordernumber ordernr job jobid jobno jobnumber workorder productionorder salesorder ordername jobname wo auftrag auftragsnummer auftragsnr commande ordre pedido id"
    );
    public static readonly Field Product = Of(
        "product",
        Content.Name,
        "product productid productcode productno item itemid itemno itemcode itemnumber part partid partno partnumber sku article material routing productname produkt artikel artikelnummer produit producto"
    );
    public static readonly Field Quantity = Of(
        "quantity",
        Content.Number,
        "quantity qty orderquantity orderqty pieces units lotsize batchsize menge stuckzahl anzahl quantite cantidad"
    );
    public static readonly Field Release = Of(
        "release",
        Content.Moment,
        "release releasedate released releasetime earlieststart earlieststartdate ready readydate readytime availablefrom notbefore arrival startdate start freigabe"
    );
    public static readonly Field Due = Of(
        "due",
        Content.Moment,
        "due duedate dueby dueon duetime deliverydate delivery promisedate promised requireddate needby shipdate termin liefertermin fallig echeance fechaentrega"
    );
    public static readonly Field Deadline = Of(
        "deadline",
        Content.Moment,
        "deadline harddeadline latestend latestfinish"
    );
    public static readonly Field Earliness = Of(
        "earliness",
        Content.Rate,
        "earliness earlycost earlinesscost earlinessrate earlyrate earlinesspenalty earlypenalty earlinessweight holdingcost early"
    );
    public static readonly Field Tardiness = Of(
        "tardiness",
        Content.Rate,
        "tardiness latecost tardinesscost latenesscost tardinessrate laterate tardinesspenalty latepenalty tardinessweight delaycost penalty late"
    );
    public static readonly Field LateFee = Of("lateFee", Content.Number, "latefee");
    public static readonly Field RejectionCost = Of(
        "rejectionCost",
        Content.Number,
        "rejectioncost rejectcost declinecost"
    );
    public static readonly Field After = Of(
        "after",
        Content.Name,
        "after afterorder afterorders predecessor predecessors dependson waitsfor"
    );
    public static readonly Field Step = Of(
        "step",
        Content.Name,
        "step stepno stepnumber sequence seq sequenceno operationno operationnumber opno opseq operationid position operation op schritt vorgang arbeitsgang etape paso"
    );
    public static readonly Field Index = Of("index", Content.Number, "index");
    public static readonly Field Machine = Of("machine", Content.Name, Machines);
    public static readonly Field Centre = Of(
        "workCentre",
        Content.Name,
        "workcentre workcenter workcentreid workcenterid machinegroup resourcegroup group wc maschinengruppe gruppe centre center"
    );
    public static readonly Field Count = Of(
        "count",
        Content.Number,
        "count machinecount numberofmachines noofmachines quantity qty anzahl"
    );
    public static readonly Field MachineCount = Of(
        "count",
        Content.Number,
        "machinecount numberofmachines noofmachines count"
    );
    public static readonly Field InitialFamily = Of(
        "initialFamily",
        Content.Name,
        "initialfamily currentfamily initialsetup currentsetup initialstate startfamily family"
    );
    public static readonly Field Duration = Of(
        "duration",
        Content.Length,
        "duration processingtime processtime operationtime time minutes hours dauer bearbeitungszeit zeit duree duracion"
    );
    public static readonly Field Fixed = Of(
        "fixedTime",
        Content.Length,
        "fixedtime fixed fixedduration setuptime setup timeperorder timeperbatch timeperlot rustzeit"
    );
    public static readonly Field PerUnit = Of(
        "timePerUnit",
        Content.Length,
        "timeperunit timeperpiece timeperitem timeperpart durationperunit runtimeperunit processingtimeperunit unittime perunit cycletime minutesperunit minperunit hoursperunit secondsperunit stuckzeit"
    );

    /// <summary>For each piece where orders have quantities and routes are by product, and otherwise for the whole order.</summary>
    public static readonly Field RunTime = Of("runTime", Content.Length, "runtime run");
    public static readonly Field Family = Of(
        "family",
        Content.Name,
        "family setupfamily productfamily setupgroup changeovergroup familie famille"
    );
    public static readonly Field Wait = Of(
        "wait",
        Content.Length,
        "waitafter wait minwait waittime waitingtime dryingtime coolingtime transfertime movetime liegezeit"
    );
    public static readonly Field Cost = Of("cost", Content.Number, "cost setupcost changeovercost kosten cout");
    public static readonly Field Unit = Of("unit", Content.Name, "timeunit unit units uom einheit");
    public static readonly Field FromFamily = Of("from", Content.Name, "from fromfamily fromproduct previous von de");
    public static readonly Field ToFamily = Of("to", Content.Name, "to tofamily toproduct next nach vers");
    public static readonly Field SetupTime = Of(
        "time",
        Content.Length,
        "time setuptime changeovertime changeover duration minutes hours rustzeit zeit dauer"
    );
    public static readonly Field Days = Of(
        "days",
        Content.Name,
        "days day weekday weekdays dayofweek tage tag wochentag jour jours dia"
    );
    public static readonly Field Date = Of("date", Content.Moment, "date dates holiday holidays datum fecha");
    public static readonly Field From = Of(
        "from",
        Content.Moment,
        "from start starttime startdate shiftstart begin open opens von beginn debut desde"
    );
    public static readonly Field To = Of(
        "to",
        Content.Moment,
        "to end endtime enddate shiftend until finish close closes bis ende fin hasta"
    );
    public static readonly Field Pinned = Of("pinned", Content.Name, "pinned pin");
    public static readonly Field Setting = Of("setting", Content.Name, "setting option");
    public static readonly Field Value = Of("value", Content.Name, "value");
    public static readonly Field OwnCalendar = Of("machine", Content.Refused, Machines + " workcentre workcenter");
    public static readonly Field Break = Of("break", Content.Refused, "break breaks breaktime breakstart lunch pause");

    private static Field Of(string name, Content content, string usual) => new(name, content, usual.Split(' '));
}
