# The game that guesser.rita plays. Its argument is the secret number.
echo "I have a number from 1 to 1000."
while printf 'Your guess? ' && read -r guess; do
    if [ "$guess" -lt "$1" ]; then
        echo "Too low."
    elif [ "$guess" -gt "$1" ]; then
        echo "Too high."
    else
        echo "Right!"
        break
    fi
done
