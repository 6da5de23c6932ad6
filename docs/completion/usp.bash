# bash completion for usp, written by "usp completion bash".

# An entry is a flag, then "=" if it takes a value, then the words to offer or * for files.
_usp_entries() {
  case $1 in
    '') entries=('--help' '--version' '--plugin=*' '=catpat completion convert demo gather gentrp maip2 mapextract miror mxcvel plot plugins scan selftest shims splitr startjob submit vi3d vomit') ;;
    catpat) entries=(
      '-O=*' '--output=*'
      '--help'
      '--plugin=*'
      '='
    ) ;;
    completion) entries=(
      '--help'
      '--plugin=*'
      '=bash zsh'
    ) ;;
    convert) entries=(
      '-N=*' '--input=*'
      '-O=*' '--output=*'
      '--report=*'
      '-V' '--verbose'
      '--input-format=usp segy su'
      '--input-byte-order=big little'
      '--sample-format=ibm ieee ieee64 int8 int16 int24 int32 int64 uint8 uint16 uint24 uint32 uint64'
      '--samples='
      '--interval='
      '--record-key='
      '--traces-per-record='
      '--map='
      '--salvage'
      '--format=usp segy su'
      '--byte-order=big little'
      '--overflow=stop wrap'
      '--no-flush'
      '--help'
      '--plugin=*'
    ) ;;
    demo) entries=(
      '--help'
      '--plugin=*'
      '=*'
    ) ;;
    gather) entries=(
      '-N=*' '--input=*'
      '-O=*' '--output=*'
      '-T' '--by-time'
      '--force'
      '--report=*'
      '-V' '--verbose'
      '--input-format=usp segy su'
      '--input-byte-order=big little'
      '--sample-format=ibm ieee ieee64 int8 int16 int24 int32 int64 uint8 uint16 uint24 uint32 uint64'
      '--samples='
      '--interval='
      '--record-key='
      '--traces-per-record='
      '--map='
      '--salvage'
      '--format=usp segy su'
      '--byte-order=big little'
      '--overflow=stop wrap'
      '--no-flush'
      '--help'
      '--plugin=*'
      '=*'
    ) ;;
    gentrp) entries=(
      '-N=*' '--input=*'
      '-O=*' '--output=*'
      '-i=' '--input-interval='
      '-s=' '--output-interval='
      '-C' '--spline'
      '-L' '--linear'
      '-S' '--sinc'
      '--kernel='
      '-noprefilter' '--no-prefilter'
      '--report=*'
      '-V' '--verbose'
      '--input-format=usp segy su'
      '--input-byte-order=big little'
      '--sample-format=ibm ieee ieee64 int8 int16 int24 int32 int64 uint8 uint16 uint24 uint32 uint64'
      '--samples='
      '--interval='
      '--record-key='
      '--traces-per-record='
      '--map='
      '--salvage'
      '--format=usp segy su'
      '--byte-order=big little'
      '--overflow=stop wrap'
      '--no-flush'
      '--help'
      '--plugin=*'
    ) ;;
    maip2) entries=(
      '-N=*' '--input=*'
      '-O=*' '--output=*'
      '-recint=' '--group-interval='
      '-srcint=' '--source-interval='
      '-dist1=' '--first-distance='
      '-dist2=' '--last-distance='
      '-mode' '--positive-ahead'
      '-metric' '--metric'
      '-giint=' '--gi-interval='
      '-diint=' '--di-interval='
      '--first-gi='
      '--first-di='
      '--coords'
      '-noindx' '--keep-indexes'
      '-sp1=' '--first-source-point='
      '-spinc=' '--source-point-increment='
      '-labinc=' '--records-per-label='
      '-laboff=' '--label-offset='
      '-saveperm' '--save-permanent'
      '--renumber'
      '-cdep1=' '--first-cable-depth='
      '-cdep2=' '--last-cable-depth='
      '-jcstat=' '-jdstat=' '--job-static='
      '-watvel=' '--water-velocity='
      '--water-at=source midpoint'
      '-DSTN=*' '--distance-cards=*'
      '-CABL=*' '--cable-cards=*'
      '-WATR=*' '--water-cards=*'
      '-MOOV=*' '--moveup-cards=*'
      '-FLDH=*' '--field-history=*'
      '-fold=' '--fold='
      '-ibtwn' '--between-groups'
      '-pltrev' '--reverse-plot'
      '-crew=' '--crew='
      '-procnm=' '--processor='
      '-date=' '--date='
      '-oacline=' '--line-number='
      '-lindir=' '--line-direction='
      '-nohist' '--omit-histograms'
      '--dry-run'
      '--shard='
      '--plot=*'
      '--report=*'
      '-V' '--verbose'
      '--input-format=usp segy su'
      '--input-byte-order=big little'
      '--sample-format=ibm ieee ieee64 int8 int16 int24 int32 int64 uint8 uint16 uint24 uint32 uint64'
      '--samples='
      '--interval='
      '--record-key='
      '--traces-per-record='
      '--map='
      '--salvage'
      '--format=usp segy su'
      '--byte-order=big little'
      '--overflow=stop wrap'
      '--no-flush'
      '--help'
      '--plugin=*'
    ) ;;
    mapextract) entries=(
      '-N=*' '--input=*'
      '-O=*' '--output=*'
      '-val=' '--value='
      '-z0=' '--z0='
      '-dz=' '--dz='
      '-dir=fwd rev' '--direction=fwd rev'
      '-emask=' '--mask='
      '--match='
      '--within='
      '--shard='
      '--plot=*'
      '--report=*'
      '-V' '--verbose'
      '--input-format=usp segy su'
      '--input-byte-order=big little'
      '--sample-format=ibm ieee ieee64 int8 int16 int24 int32 int64 uint8 uint16 uint24 uint32 uint64'
      '--samples='
      '--interval='
      '--record-key='
      '--traces-per-record='
      '--map='
      '--salvage'
      '--format='
      '--byte-order=big little'
      '--overflow=stop wrap'
      '--no-flush'
      '--help'
      '--plugin=*'
    ) ;;
    miror) entries=(
      '-N=*' '--input=*'
      '-O=*' '--output=*'
      '-rs=' '--first-record='
      '-re=' '--last-record='
      '-n=' '--size='
      '-md=' '--mode='
      '-d=' '--distances='
      '-R' '--remove'
      '--shard='
      '--plot=*'
      '--report=*'
      '-V' '--verbose'
      '--input-format=usp segy su'
      '--input-byte-order=big little'
      '--sample-format=ibm ieee ieee64 int8 int16 int24 int32 int64 uint8 uint16 uint24 uint32 uint64'
      '--samples='
      '--interval='
      '--record-key='
      '--traces-per-record='
      '--map='
      '--salvage'
      '--format=usp segy su'
      '--byte-order=big little'
      '--overflow=stop wrap'
      '--no-flush'
      '--help'
      '--plugin=*'
    ) ;;
    mxcvel) entries=(
      '-N=*' '--input=*'
      '-O=*' '--output=*'
      '-M=*' '--model=*'
      '-C=*' '--card-file=*'
      '-mxcvel.crd=' '--cards='
      '-F=' '--msts='
      '-U=f m ft feet meters metres' '--units=f m ft feet meters metres'
      '--shard='
      '--plot=*'
      '--report=*'
      '-V' '--verbose'
      '--input-format=usp segy su'
      '--input-byte-order=big little'
      '--sample-format=ibm ieee ieee64 int8 int16 int24 int32 int64 uint8 uint16 uint24 uint32 uint64'
      '--samples='
      '--interval='
      '--record-key='
      '--traces-per-record='
      '--map='
      '--salvage'
      '--format=usp segy su'
      '--byte-order=big little'
      '--overflow=stop wrap'
      '--no-flush'
      '--help'
      '--plugin=*'
    ) ;;
    plot) entries=(
      '-N=*' '--input=*'
      '-O=*' '--output=*'
      '--format=png svg'
      '--record='
      '--inline='
      '--crossline='
      '--slice='
      '--view=grey gray wiggle velocity map'
      '--clip='
      '--min='
      '--max='
      '--domain=time depth'
      '--units=m ft'
      '--title='
      '--width='
      '--height='
      '--report=*'
      '-V' '--verbose'
      '--input-format=usp segy su'
      '--input-byte-order=big little'
      '--sample-format=ibm ieee ieee64 int8 int16 int24 int32 int64 uint8 uint16 uint24 uint32 uint64'
      '--samples='
      '--interval='
      '--record-key='
      '--traces-per-record='
      '--map='
      '--salvage'
      '--help'
      '--plugin=*'
    ) ;;
    plugins) entries=(
      '--json'
      '--help'
      '--plugin=*'
    ) ;;
    scan) entries=(
      '-N=*' '--input=*'
      '-O=*' '--output=*'
      '-rs=' '--first-record='
      '-re=' '--last-record='
      '-ns=' '--first-trace='
      '-ne=' '--last-trace='
      '-W=' '--word='
      '-np=' '--every='
      '--values='
      '--value-step='
      '--json'
      '--csv'
      '-V' '--verbose'
      '--input-format=usp segy su'
      '--input-byte-order=big little'
      '--sample-format=ibm ieee ieee64 int8 int16 int24 int32 int64 uint8 uint16 uint24 uint32 uint64'
      '--samples='
      '--interval='
      '--record-key='
      '--traces-per-record='
      '--map='
      '--salvage'
      '--help'
      '--plugin=*'
    ) ;;
    selftest) entries=(
      '--help'
      '--plugin=*'
    ) ;;
    shims) entries=(
      '--kind=sh cmd'
      '--help'
      '--plugin=*'
      '=*'
    ) ;;
    splitr) entries=(
      '-N=*' '--input=*'
      '-O=*' '--output=*'
      '-T' '--by-time'
      '--report=*'
      '-V' '--verbose'
      '--input-format=usp segy su'
      '--input-byte-order=big little'
      '--sample-format=ibm ieee ieee64 int8 int16 int24 int32 int64 uint8 uint16 uint24 uint32 uint64'
      '--samples='
      '--interval='
      '--record-key='
      '--traces-per-record='
      '--map='
      '--salvage'
      '--format=usp segy su'
      '--byte-order=big little'
      '--overflow=stop wrap'
      '--no-flush'
      '--help'
      '--plugin=*'
    ) ;;
    startjob) entries=(
      '--shell='
      '--help'
      '--plugin=*'
      '=*'
    ) ;;
    submit) entries=(
      '--shards='
      '--wait'
      '--dry-run'
      '--max-running='
      '--shard-folder=*'
      '--clean'
      '--report=*'
      '-p=' '--partition='
      '-A=' '--account='
      '-q=' '--qos='
      '-t=' '--time='
      '-c=' '--cpus-per-task='
      '--mem='
      '--mem-per-cpu='
      '-C=' '--constraint='
      '--reservation='
      '-w=' '--nodelist='
      '-x=' '--exclude='
      '--exclusive'
      '--mail-user='
      '--mail-type='
      '-J=' '--job-name='
      '--sbatch='
      '--join-sbatch='
      '--help'
      '--plugin=*'
      '='
    ) ;;
    vi3d) entries=(
      '-N=*' '--input=*'
      '-O=*' '--output=*'
      '-minli=' '--min-li='
      '-maxli=' '--max-li='
      '-mindi=' '--min-di='
      '-maxdi=' '--max-di='
      '-dli=' '--li-step='
      '-ddi=' '--di-step='
      '-cellx=' '--cell-x='
      '-celly=' '--cell-y='
      '--cell-per-step'
      '-tol=auto' '--radius=auto'
      '-num=' '--min-controls='
      '-exp=' '--exponent='
      '-C' '--cosine'
      '--kernel='
      '-vs=' '--velocity-scale='
      '-tdfn' '--tdfn'
      '-e=' '--length='
      '-dt=' '--output-interval='
      '--columns='
      '--time-unit=s ms'
      '-rec1=' '--first-record-number='
      '-drec=' '--record-step='
      '-trc1=' '--first-trace-number='
      '-dtrc=' '--trace-step='
      '--cross-validate'
      '--threads='
      '--reference'
      '--shard='
      '--plot=*'
      '--slice='
      '--report=*'
      '-V' '--verbose'
      '--input-format=usp segy su'
      '--input-byte-order=big little'
      '--sample-format=ibm ieee ieee64 int8 int16 int24 int32 int64 uint8 uint16 uint24 uint32 uint64'
      '--samples='
      '--interval='
      '--record-key='
      '--traces-per-record='
      '--map='
      '--salvage'
      '--format=usp segy su'
      '--byte-order=big little'
      '--overflow=stop wrap'
      '--no-flush'
      '--help'
      '--plugin=*'
    ) ;;
    vomit) entries=(
      '-N=*' '--input=*'
      '-O=*' '--output=*'
      '-fi=' '--from='
      '-fo=' '--to='
      '-vin=rms avg int' '--input-type=rms avg int'
      '-vout=rms avg int' '--output-type=rms avg int'
      '-sin=time depth' '--input-domain=time depth'
      '-sout=time depth' '--output-domain=time depth'
      '--length-unit=m ft'
      '-osi=' '--output-interval='
      '-nsamp=' '--output-samples='
      '--columns='
      '--time-unit=s ms'
      '--report=*'
      '-V' '--verbose'
      '--input-format=usp segy su'
      '--input-byte-order=big little'
      '--sample-format=ibm ieee ieee64 int8 int16 int24 int32 int64 uint8 uint16 uint24 uint32 uint64'
      '--samples='
      '--interval='
      '--record-key='
      '--traces-per-record='
      '--map='
      '--salvage'
      '--format=usp segy su'
      '--byte-order=big little'
      '--overflow=stop wrap'
      '--no-flush'
      '--help'
      '--plugin=*'
    ) ;;
  esac
}

# Sets "offer" to what follows a flag, and fails if the flag takes no value.
_usp_value() {
  local entry
  for entry in "${entries[@]}"; do
    if [[ $entry == "$1="* ]]; then offer=${entry#*=}; return 0; fi
  done
  return 1
}

# Adds the offers that begin with $1, each after the prefix $2.
_usp_offer() {
  local match
  if [[ $offer != '*' ]]; then
    for match in $offer; do
      [[ $match == "$1"* ]] && COMPREPLY+=("$2$match")
    done
    return 0
  fi
  compopt -o filenames 2>/dev/null
  while IFS= read -r match; do
    # Readline cannot tell that -Nsamples is a folder.
    if [[ $2 && -d $match ]]; then match=$match/; compopt -o nospace 2>/dev/null; fi
    COMPREPLY+=("$2$match")
  done < <(compgen -f -- "${1//\\/}")
}

_usp() {
  local word=$2 flag=$3 command=${1##*/} offer entry at entries=()
  COMPREPLY=()
  if [[ $command == usp ]]; then
    command=
    for ((at = 1; at < COMP_CWORD; at++)); do
      case ${COMP_WORDS[at]} in
        --plugin) [[ ${COMP_WORDS[at + 1]} == = ]] && ((at++)); ((at++)) ;;
        -* | help) ;;
        *) command=${COMP_WORDS[at]}; break ;;
      esac
    done
  fi
  _usp_entries "$command"

  # bash makes three words of --flag=value.
  [[ $flag == = ]] && flag=${COMP_WORDS[COMP_CWORD - 2]}
  if [[ $flag == -* ]] && _usp_value "$flag"; then
    _usp_offer "$word"
  elif [[ $flag == '<' || $flag == *'>' ]]; then
    offer='*'
    _usp_offer "$word"
  elif [[ $word == -* ]]; then
    flag=
    for entry in "${entries[@]}"; do
      entry=${entry%%=*}
      [[ $entry == "$word"* ]] && COMPREPLY+=("$entry")
      [[ $entry == -[!-]* && $word == "$entry"* && ${#entry} -gt ${#flag} ]] && flag=$entry
    done
    # The longest original flag that the word starts with may have its value attached.
    if [[ ${#COMPREPLY[@]} == 0 && $flag ]] && _usp_value "$flag"; then _usp_offer "${word#"$flag"}" "$flag"; fi
  elif _usp_value ''; then
    _usp_offer "$word"
  fi
  return 0
}

complete -F _usp usp catpat gather gentrp maip2 mapextract miror mxcvel scan splitr startjob vi3d vomit
