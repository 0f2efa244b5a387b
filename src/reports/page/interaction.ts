/** The script of every page. A page is whole without it: it only adds ways to look at the figures. */
export const INTERACTION: string = `
const REACH_PIXELS = 28;
const MAX_TIP_LINES = 8;
const [tip, ring] = ['tip', 'ring'].map((id) =>
  document.body.appendChild(Object.assign(document.createElement('div'), { id, hidden: true })));
tip.role = 'tooltip';

function seriesOf(part) {
  return [...part.classList].find((name) => name.startsWith('series-'));
}

function toggleSeries(figure, key) {
  const isOff = !key.classList.contains('off');
  for (const part of figure.querySelectorAll('.' + seriesOf(key))) {
    part.classList.toggle('off', isOff);
    if (part.role === 'switch') part.ariaChecked = !isOff;
  }
}

function hideTip() {
  tip.hidden = ring.hidden = true;
}

// Shows the title of the nearest mark, and of those that it hides. On a curve, its own marks count however far away.
function showTip({ currentTarget: svg, target, clientX: x, clientY: y }) {
  const curve = target.closest('.series[aria-label=line]');
  const isOfCurve = (mark) => mark.parentNode.parentNode === curve?.parentNode && mark.closest('.' + seriesOf(curve));
  const marks = [...svg.querySelectorAll(':not(text):has(> title), [data-tip]')]
    .filter((mark) => !mark.closest('.off'))
    .map((mark) => {
      const box = mark.getBoundingClientRect();
      const distance = Math.hypot(Math.max(box.left - x, 0, x - box.right), Math.max(box.top - y, 0, y - box.bottom));
      return { mark, distance, x: box.left + box.width / 2, y: box.top + box.height / 2 };
    })
    .filter(({ mark, distance }) => distance <= REACH_PIXELS || isOfCurve(mark))
    .sort((a, b) => a.distance - b.distance || Math.hypot(a.x - x, a.y - y) - Math.hypot(b.x - x, b.y - y));
  if (marks.length === 0) return hideTip();
  const [nearest] = marks;
  const lines = marks.filter((other) => Math.hypot(other.x - nearest.x, other.y - nearest.y) < 1.5).map(({ mark }) => {
    // The browser would show the title once more, a second later.
    mark.dataset.tip ??= mark.removeChild(mark.querySelector('title')).textContent;
    return mark.dataset.tip;
  });
  tip.textContent = [...new Set(lines)].slice(0, MAX_TIP_LINES).join('\\n');
  tip.hidden = ring.hidden = false;
  const rightmost = document.documentElement.clientWidth - tip.offsetWidth - 4;
  const above = nearest.y - tip.offsetHeight - 12;
  tip.style.left = Math.max(4, Math.min(nearest.x - tip.offsetWidth / 2, rightmost)) + 'px';
  tip.style.top = (above < 0 ? nearest.y + 12 : above) + 'px';
  Object.assign(ring.style, { left: nearest.x + 'px', top: nearest.y + 'px' });
}

// Hidden series are left out.
function saveSvg(figure, hasTitle) {
  const svg = figure.querySelector('svg.wide').cloneNode(true);
  for (const part of svg.querySelectorAll('.off')) part.remove();
  if (!hasTitle) {
    const top = Number(svg.removeChild(svg.querySelector('.heading')).dataset.height);
    const height = svg.getAttribute('height') - top;
    svg.setAttribute('viewBox', [0, top, svg.getAttribute('width'), height].join(' '));
    svg.setAttribute('height', height);
    svg.querySelector('rect').setAttribute('y', top);
  }
  const href = URL.createObjectURL(new Blob([new XMLSerializer().serializeToString(svg)], { type: 'image/svg+xml' }));
  Object.assign(document.createElement('a'), { href, download: figure.id.replace('figure-', '') + '.svg' }).click();
}

for (const figure of document.querySelectorAll('figure')) {
  for (const key of figure.querySelectorAll('.key')) {
    key.onclick = () => toggleSeries(figure, key);
    if (!key.querySelector('text')) continue;
    Object.assign(key, { role: 'switch', ariaChecked: true, ariaLabel: key.textContent, tabIndex: 0 });
    key.onkeydown = (event) => {
      if (event.key !== 'Enter' && event.key !== ' ') return;
      event.preventDefault();
      toggleSeries(figure, key);
    };
  }
  for (const svg of figure.querySelectorAll(':scope > svg')) {
    svg.role = 'group';
    svg.onpointermove = svg.onpointerdown = showTip;
    // A finger leaves as soon as it is lifted, and the value is yet to be read.
    svg.onpointerleave = ({ pointerType }) => pointerType === 'touch' || hideTip();
  }
  const buttons = figure.querySelector('figcaption').appendChild(document.createElement('div'));
  for (const [textContent, hasTitle] of [['Save as SVG', true], ['Save without the title', false]]) {
    const button = Object.assign(document.createElement('button'), { className: 'save', textContent });
    button.onclick = () => saveSvg(figure, hasTitle);
    buttons.append(button);
  }
}
addEventListener('scroll', hideTip);
`;
