"""The words that headings are made of, without case or accents. To teach a language, add here."""

# ruff: noqa: RUF001 (other alphabets are meant)

WORDS = {
    "task": """task operation op opn oper element activity job step process node item work
        tarea operacion actividad elemento tache activite etape aufgabe vorgang arbeitsgang
        arbeit arbeitsschritt tatigkeit avo
        tarefa operacao atividade attivita compito operazione
        islem gorev is operasyon eleman ogesi faaliyet taak bewerking zadanie zadania operacja
        operacji czynnosc operace ukol tugas elemen kerja operasi aktivitas kegiatan pekerjaan
        операция операции задача работа 任务 工序 作业 工程 作業 タスク 작업 공정""",
    "id": "id code key label ref codigo cod kod kodu kode codice identifiant код 编号 代码",
    "number": """no nr num number nro numero nummer numer numarasi nomor
        sayisi liczba aantal anzahl n номер 番号 번호""",
    "sequence": "sequence seq order index row serial sl sr sn sira orden ordre lfd pos lp 序号",
    "name": """name description desc title details nombre descripcion nom designation libelle
        bezeichnung beschreibung nome descricao descrizione ad adi tanim tanimi aciklama naam
        omschrijving nazwa opis nazev nama deskripsi название наименование 名称 描述 이름""",
    "time": """time duration dur sam smv tiempo duracion temps duree zeit dauer tempo duracao
        durata sure zaman tijd duur czas cas doba waktu durasi tid
        bearbeitungszeit vorgabezeit время длительность 时间 工时 時間 工数 시간""",
    "area": """area space footprint floorspace espacio superficie surface espace aire encombrement
        flache flaeche platz platzbedarf flachenbedarf espaco spazio alan alani oppervlakte
        powierzchnia plocha luas площадь 面积 面積 면적""",
    "length": "length longitud longueur lange comprimento lunghezza uzunluk",
    "predecessors": """predecessor predecesor predecessore predecessori pred prec precedence
        precedent precedente preceding preceded precedency previous prev prior prerequisite prereq
        depends dependency dependencies dep requires predecesora predecessora precedencia
        anterior antecesor antecessor dependencia predecesseur antecedent anteriorite anterieure
        vorganger vorgaenger precedenza precedenze oncul oncel onceki oncelik
        voorganger poprzednik poprzedniki predchudce pendahulu предшественник предшественники
        предшествующие 紧前 前置 先行 선행""",
    "successors": """successor succ follower following followed precedes next sucesor sucesora
        sucessor sucessora siguiente successeur suivant suivante nachfolger successore successori
        ardil sonraki opvolger nastepnik nastepniki последующие 紧后 后续 後続 후행""",
    "station": """station workstation ws stn estacion puesto poste arbeitsplatz arbeitsstation
        estacao posto stazione postazione istasyon istasyonu stanowisko stanowisk stasiun
        станция 工位 工作站""",
    "cycle": """cycle takt ct tact ciclo taktzeit zykluszeit cevrim cyklu siklus cyclus zyklus
        такт такта цикла 节拍 タクト""",
    "before": "from before source src i first parent desde origen von vor avant",
    "after": "to after target dst destination j second child hasta destino nach apres vers",
    "pairs": """arc edge link pair graph relation relationship arco kanten vorrang beziehung
        vorrangbeziehungen vorranggraph relacion relacao relacoes relazioni relasi relatie
        relacje""",
    "total": """total sum subtotal totale totaux totaal suma soma somme somma summe gesamt
        gesamtzeit insgesamt zwischensumme totales totais totali totalt yhteensa osszesen ukupno
        spolu soucet lacznie toplami sumatoria sumatorio overall сумма σύνολο 总和 共计 総計 小计
        calkowity keseluruhan toplam razem celkem jumlah итого всего 合计 总计 合計 합계 Σ""",
    # A figure about times that is not the time of a task.
    "statistic": """dev deviation stdev stddev sd sigma var variance cv max maximum minimum count
        cumulative cum setup idle wait waiting start end finish slack earliest latest weight
        efficiency available desviacion varianza acumulado ecart abweichung sapma varyans desvio""",
    "mean": """mean average avg promedio medio media moyen moyenne ortalama mittelwert mittlere
        durchschnitt durchschnittliche gemiddelde sredni srednia rata среднее 平均""",
    "filler": """the of in per by on for and must be that this immediate immediately direct list
        standard std processing proc assembly execution performance required requirement needed
        expected estimated elemental floor linear current present assigned
        assignment constraint decimal grand content line netto genel geral
        de del la le en d du des da do di dell inmediata inmediato immediat imediata imediato
        directe direkte direkter estandar padrao operatoire actual actuel
        standart iliskileri baku trwania""",
}


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


LENGTH_UNITS = _set("m m2 cm cm2 mm ft ft2 sq sqm sqft meters metres metros м м2")

# What stands in a list of tasks to say that it is empty, or between its items.
NOTHING = _set("""0 -1 none null nil nan na n/a n.a. no start end yok ninguna ninguno aucun aucune
    keine keiner nenhum nenhuma nessuno geen brak нет 无 なし 없음""")
AND = _set("and y e et und ve en dan и")

# The headings of pairs, in words too short or too common to mean anything alone.
FROM_TO = _set("""de/a de/para de/vers de/hacia da/a dari/ke van/naar od/do z/do once/sonra
    antes/despues antes/depois prima/dopo sebelum/sesudah vorher/nachher""")

# Beside "cycle time", these tell what was measured from what is wanted.
MEASURED = _set("actual current present actuel")
WANTED = _set("target planned desired goal objetivo deseado cible soll ziel obiettivo meta hedef")

CYCLES = _set("cycles ciclos cicli")
# The names of a stopwatch study's sheet, and the labels of its numbers.
STOPWATCH = _set("stopwatch chrono chronometrage cronometraje cronometragem zeitaufnahme stoppuhr")
READINGS = _set("""reading obs observation trial sample measurement min max mean average messung
    aufnahme lectura observacion medicion toma muestra mesure releve leitura medicao amostra
    misura pengamatan olcum meting pomiar""")

# Left and right, then either or both, in each language.
SIDES = [
    (_set(sides), _set(f"{either} e"))
    for sides, either in [
        ("l r left right lh rh", "b lr rl either both any or side sides"),
        ("l r links rechts", "b beide egal beliebig"),
        ("i d izq der izquierda derecha izquierdo derecho", "a c ambos cualquiera indistinto lado"),
        ("g d gauche droite droit", "i indifferent les deux cote"),
        ("esq dir esquerda direita esquerdo direito", "ambos qualquer"),
        ("s d sx dx sinistra destra", "entrambi"),
        ("sol sag", "her ikisi farketmez"),
        ("kiri kanan", "keduanya bebas"),
        ("l p lewa prawa", "d obie dowolna"),
        ("左 右 左侧 右侧", "任意 两侧 両側"),
    ]
]

# The labels of what a takt is worked out from. They are kept apart from the words of headings,
# where "Shift time" must stay in doubt.
FIGURES = {
    "demand": _set("""demand output volume quantity qty units pieces pcs demanda produccion
        unidades piezas demande quantite cadence bedarf nachfrage stuckzahl menge producao pecas
        domanda pezzi tagesbedarf talep adet vraag popyt permintaan
        спрос выпуск 需求 产量 生産数"""),
    "shift": _set("""shift working available operating production workday uptime turno jornada
        disponible disponivel disponibile trabajo trabalho lavoro travail ouverture schicht
        schichtdauer schichtzeit schichtlange arbeitszeit verfugbare vardiya calisma werktijd
        beschikbare nettoarbeitszeit betriebszeit kerja tersedia pracy
        смена смены 工作时间 稼働時間"""),
    "shifts": _set("shifts turnos turni equipes schichten"),
    "stations": _set("""stations workstations operators workers estaciones puestos operarios postes
        operateurs stationen arbeitsplatze mitarbeiter estacoes postos stazioni postazioni
        stasiun"""),
}
PERIODS = {
    "shift": _set("shift turno schicht schichtdauer schichtzeit schichtlange equipe vardiya"),
    "day": _set("day daily workday dia diaria diario jour journaliere tag giorno gunluk hari dag"),
    "week": _set("week weekly semana semanal semaine woche settimana haftalik"),
    "month": _set("month monthly mes mensual mensal mois monat mese aylik"),
    "year": _set("year yearly annual ano anual an annuelle jahr anno yillik"),
    "hour": _set("hour hourly h hr hora heure stunde ora saatlik"),
}

# Headings that may be meant as a rule, and what stands in a rule's cell to say that there is none.
LIKE_A_RULE = {
    "exclusive_zone": _set("zone zones zoning zona bereich bolge strefa зона 区域"),
    "keep_together": _set("group groups together grupo groupe gruppe gruppo grup groep группа"),
    "keep_apart": _set("apart incompatible incompatibility conflict conflicts separate"),
}
NO_RULE = _set("none null nan n/a []") | {""}
PLAN = _set("plan plans planes plano piano scenario scenarios escenario szenario mix demand period")
REMARKS = _set("note notes comment comments remark remarks notas bemerkung commentaire")

# What stands in a precedence matrix. Some have -1 in the mirror image of each 1.
MARKS = _set("1 1.0 1,0 x х × ✓ ✔ √ • ● * y yes true si oui ja sim wahr vrai verdadero")
NO_MARKS = _set("0 0.0 0,0 -1 - – — . · \\ / n no false non nein nao falsch faux falso") | {""}
