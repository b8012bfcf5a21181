/* A stand-in for a board, with a four-wire touch screen that the standard input writes on: a line
 * of "x y" for every 10 ms, with x negative while the pen is up. */
#include <stdint.h>
#include <stdio.h>

enum { LOW, HIGH };
enum { INPUT, OUTPUT, INPUT_PULLUP };
enum { A0, A1, A2, A3, PINS }; /* x plus, y plus, x minus, y minus */

static int modes[PINS], levels[PINS], pen_x = -1, pen_y, at_end;
static unsigned long now, yields;

static struct {
    void begin(long) {
    }
    void print(const char *text) {
        fputs(text, stdout);
    }
    void println(const char *text) {
        puts(text);
    }
    void println(int number) {
        printf("%d\n", number);
    }
} Serial;

void pinMode(int pin, int mode) {
    modes[pin] = mode;
}

void digitalWrite(int pin, int level) {
    levels[pin] = level;
}

bool is_driven(int pin, int level) {
    return modes[pin] == OUTPUT && levels[pin] == level;
}

int digitalRead(int pin) {
    return modes[pin] == INPUT_PULLUP && !(pen_x >= 0 && is_driven(pin ^ 3, LOW));
}

int analogRead(int pin) {
    int plus = pin ^ 1;
    if (modes[pin] != INPUT || modes[pin ^ 2] != INPUT || !is_driven(plus, HIGH) ||
        !is_driven(plus + 2, LOW))
        return 0;
    return plus == A0 ? pen_x : pen_y;
}

unsigned long millis() {
    return now;
}

void delay(unsigned long milliseconds) {
    now += milliseconds;
    at_end = scanf("%d %d", &pen_x, &pen_y) != 2;
}

void delayMicroseconds(unsigned) {
}

void yield() {
    yields++;
}

void setup(), loop();

int main() {
    for (setup(); !at_end;)
        loop();
    printf("%s\n", yields ? "yielded" : "never yielded");
}
